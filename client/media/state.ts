import { createPreference, createStore } from '../app';
import type { Media } from './media';

// All that the page knows of media before its code has loaded. Keep it small.

/** `starting` is wanted, but not yet reaching anyone. */
export type SourceState = 'off' | 'starting' | 'on';

export const microphoneState = createStore<SourceState>('off');
export const cameraState = createStore<SourceState>('off');
export const screenState = createStore<SourceState>('off');
export const soundBlocked = createStore(false);
/** The user whose camera has the stage for this viewer. */
export const pinnedCamera = createStore<string | undefined>(undefined);

const { connection } = navigator as { connection?: { saveData?: boolean } };
export const saveData = createPreference('saveData', !!connection?.saveData);

export const mediaWanted = createStore(false);
export const loadedMedia = createStore<Media | undefined>(undefined);

/** Media's code waits for the slide, so that it does not compete with it for a slow link. */
export function startMedia(): void {
  mediaWanted.set(true);
}

/** Runs at once if it can, since browsers share a screen only straight after a click. */
export function withMedia(act: (media: Media) => unknown): void {
  const media = loadedMedia.get();
  if (media) return void act(media);
  startMedia();
  const stop = loadedMedia.subscribe(() => {
    stop();
    withMedia(act);
  });
}
