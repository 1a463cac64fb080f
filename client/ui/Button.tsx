import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'quiet' | 'danger' | 'bar';
  icon?: LucideIcon;
  /** Makes it a toggle. */
  pressed?: boolean;
}

/** A disabled button stays focusable, so that focus is not lost when it becomes so. */
export function Button({
  variant,
  icon: Icon,
  pressed,
  disabled,
  className = '',
  onClick,
  children,
  ...rest
}: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={`button ${className}`}
      data-variant={variant}
      aria-pressed={pressed}
      aria-disabled={disabled || undefined}
      onClick={disabled ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return <Button variant="quiet" aria-label={label} title={label} data-icon-only {...rest} />;
}
