import { useEffect, useSyncExternalStore } from 'react';
import { useActionHandler } from '../shortcuts/registry';

/** Keeps the screen on. Browsers drop the lock when the tab is hidden, so it is taken again. */
export function useWakeLock(): void {
  useEffect(() => {
    if (!('wakeLock' in navigator)) return;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    const take = (): void => {
      // A device that is saving power refuses, and the meeting goes on without it.
      if (!document.hidden) lock = navigator.wakeLock.request('screen').catch(() => undefined);
    };
    take();
    document.addEventListener('visibilitychange', take);
    return () => {
      document.removeEventListener('visibilitychange', take);
      void lock?.then((held) => held?.release());
    };
  }, []);
}

function followFullScreen(listener: () => void): () => void {
  document.addEventListener('fullscreenchange', listener);
  return () => document.removeEventListener('fullscreenchange', listener);
}

export function useFullScreenAction(): void {
  const pressed = useSyncExternalStore(followFullScreen, () => !!document.fullscreenElement);
  const run = (): Promise<void> =>
    pressed ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  useActionHandler('app.fullScreen', document.fullscreenEnabled ? { run, pressed } : undefined);
}
