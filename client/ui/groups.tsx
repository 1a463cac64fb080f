import { useImperativeHandle, useRef, type ComponentProps, type ReactElement } from 'react';
import { useRovingFocus, type RovingOptions } from './useRovingFocus';

/** One Tab stop; arrows move between its buttons. */
export function Toolbar({
  label,
  className = '',
  ...rest
}: Omit<ComponentProps<'div'>, 'ref'> & { label: string }): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  useRovingFocus(ref, { items: 'button, a[href]', axis: 'both', wrap: true });
  return (
    <div ref={ref} role="toolbar" aria-label={label} className={`toolbar ${className}`} {...rest} />
  );
}

type ListProps = ComponentProps<'ul'> & Partial<Pick<RovingOptions, 'items' | 'start'>>;

/** One Tab stop; Up and Down move between its `data-item` elements: rows, or a button in each. */
export function List({
  label,
  items = '[data-item]',
  start,
  className = '',
  ref: outerRef,
  ...rest
}: ListProps & { label: string }): ReactElement {
  const ref = useRef<HTMLUListElement>(null);
  useImperativeHandle<HTMLUListElement | null, HTMLUListElement | null>(
    outerRef,
    () => ref.current,
    [],
  );
  useRovingFocus(ref, { items, axis: 'vertical', start });
  return <ul ref={ref} aria-label={label} className={`list ${className}`} {...rest} />;
}
