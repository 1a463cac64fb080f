export const FOCUSABLE = 'button, a[href], input, select, textarea, summary, [tabindex]';

export function isTextField(element: Element): boolean {
  return element.matches(
    'textarea, [contenteditable]:not([contenteditable=false]), ' +
      'input:not([type=checkbox], [type=radio], [type=range], [type=button], [type=file])',
  );
}

export function isRendered(element: Element): boolean {
  return element.checkVisibility?.() ?? !element.closest('[hidden]');
}

/** How long content that loads on demand may take and still be given focus. */
const PATIENCE_MS = 5000;

let stopWaiting: (() => void) | undefined;

/**
 * Focuses a container's `data-autofocus` element, or else the container. Either may still be on
 * its way, so this waits for them, but gives up once the user has moved on.
 */
export function focusInside(containerId: string): void {
  stopWaiting?.();
  const observer = new MutationObserver(attempt);
  const timer = setTimeout(stop, PATIENCE_MS);
  let expected = document.activeElement;

  function stop(): void {
    observer.disconnect();
    clearTimeout(timer);
  }
  function attempt(): void {
    const active = document.activeElement;
    if (active !== expected && active !== document.body) return stop();
    const container = document.getElementById(containerId);
    if (!container || !isRendered(container)) return;
    const target = [...container.querySelectorAll<HTMLElement>('[data-autofocus]')].find(
      isRendered,
    );
    (target ?? container).focus();
    expected = document.activeElement;
    if (target) stop();
  }

  stopWaiting = stop;
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['hidden'] });
  attempt();
}
