import type { ReactNode } from 'react';
import { Button, type ButtonProps } from '../ui/Button';
import { faceOf } from './keys';
import { useAction } from './registry';

interface Props extends Omit<ButtonProps, 'id'> {
  id: string;
  /** The icon alone, the label beside it, or as in the control bar. */
  look?: 'icon' | 'label' | 'bar';
}

/** An action's button, or nothing while the action is not available. */
export function ActionButton({ id, look = 'icon', children, ...rest }: Props): ReactNode {
  const action = useAction(id);
  if (!action) return null;
  const { label, icon, keys, pressed, disabled } = action;
  const iconOnly = look === 'icon' && !!icon;
  const tooltip = keys[0] ? `${label} (${faceOf(keys[0])})` : label;
  return (
    <Button
      variant={look === 'bar' ? 'bar' : look === 'icon' ? 'quiet' : undefined}
      icon={icon}
      pressed={pressed}
      disabled={disabled}
      aria-label={iconOnly ? label : undefined}
      aria-keyshortcuts={keys.join(' ') || undefined}
      // Only under the pointer, or a screen reader would say the name and the keys twice.
      onPointerEnter={({ currentTarget }) => (currentTarget.title = tooltip)}
      onPointerLeave={({ currentTarget }) => currentTarget.removeAttribute('title')}
      data-icon-only={iconOnly || undefined}
      onClick={() => action.run()}
      {...rest}
    >
      {!iconOnly && <span>{label}</span>}
      {children}
    </Button>
  );
}
