import { useEffect, type RefObject } from 'react';
import { FOCUSABLE, isRendered, isTextField } from './focus';

export interface RovingOptions {
  /** A selector for the items. */
  items: string;
  /** `both` suits a toolbar that some layouts turn on its side. */
  axis: 'horizontal' | 'vertical' | 'both';
  wrap?: boolean;
  /** Where Tab lands before any item has had focus. */
  start?: 'first' | 'last';
}

function stepFor(key: string, axis: RovingOptions['axis']): number {
  const forward = document.documentElement.dir === 'rtl' ? -1 : 1;
  const horizontal = { ArrowRight: forward, ArrowLeft: -forward }[key];
  const vertical = { ArrowDown: 1, ArrowUp: -1 }[key];
  return { horizontal, vertical, both: horizontal ?? vertical }[axis] ?? 0;
}

const LAYERS = 'dialog, [role=menu]';

/** Makes a container one Tab stop with arrows inside. A vanished item's neighbour takes focus. */
export function useRovingFocus(
  ref: RefObject<HTMLElement | null>,
  { items: selector, axis, wrap = false, start = 'first' }: RovingOptions,
): void {
  useEffect(() => {
    const container = ref.current;
    if (!container) return;
    let current: HTMLElement | undefined;
    let currentIndex = 0;
    let focused: Element | undefined;

    const isOwn = (element: Element): boolean =>
      element.closest(LAYERS) === container.closest(LAYERS);
    const within = (parent: Element, wanted: string): HTMLElement[] =>
      [...parent.querySelectorAll<HTMLElement>(wanted)].filter(isOwn);
    const allItems = (): HTMLElement[] =>
      within(container, selector).filter((item) => !item.matches(':disabled'));

    const update = (): void => {
      const items = allItems();
      if (current && !items.includes(current)) {
        current = items[Math.min(currentIndex, items.length - 1)];
      }
      if (current) currentIndex = items.indexOf(current);
      const selected = items.find((item) => item.matches('[role=tab][aria-selected=true]'));
      const resting = selected ?? current ?? items.at(start === 'last' ? -1 : 0);
      const hidden = resting && !isRendered(resting) && isRendered(container);
      const stop = hidden ? items.find(isRendered) : resting;
      for (const item of items) {
        const tabIndex = item === stop ? '0' : '-1';
        for (const element of [item, ...within(item, FOCUSABLE)]) {
          if (element.getAttribute('tabindex') === tabIndex) continue;
          element.setAttribute('tabindex', tabIndex);
        }
      }
      if (focused && !focused.isConnected && document.activeElement === document.body) {
        (stop ?? container.closest<HTMLElement>('[tabindex]'))?.focus();
      }
    };

    const onFocusIn = ({ target }: FocusEvent): void => {
      if (!(target instanceof Element)) return;
      focused = target;
      current = allItems().find((item) => item.contains(target)) ?? current;
      update();
    };
    // Chromium also sends this for an element that is being removed, so look again afterwards.
    const onFocusOut = (): void =>
      queueMicrotask(() => {
        if (focused?.isConnected && document.activeElement !== focused) focused = undefined;
      });
    const onKeyDown = (event: KeyboardEvent): void => {
      const { target, key } = event;
      if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
      if (!(target instanceof Element) || !isOwn(target)) return;
      if (isTextField(target) || target.matches('select, [type=range]')) return;
      const step = stepFor(key, axis);
      if (!step && key !== 'Home' && key !== 'End') return;
      event.preventDefault();
      const items = allItems().filter(isRendered);
      const index = items.findIndex((item) => item.contains(target)) + step;
      if (!step) items.at(key === 'Home' ? 0 : -1)?.focus();
      else (wrap ? items.at(index % items.length) : items[index])?.focus();
    };

    const observer = new MutationObserver(update);
    const attributeFilter = ['aria-selected', 'disabled', 'hidden'];
    observer.observe(container, { childList: true, subtree: true, attributeFilter });
    container.addEventListener('focusin', onFocusIn);
    container.addEventListener('focusout', onFocusOut);
    container.addEventListener('keydown', onKeyDown);
    window.addEventListener('resize', update);
    update();
    return () => {
      observer.disconnect();
      container.removeEventListener('focusin', onFocusIn);
      container.removeEventListener('focusout', onFocusOut);
      container.removeEventListener('keydown', onKeyDown);
      window.removeEventListener('resize', update);
    };
  }, [ref, selector, axis, wrap, start]);
}
