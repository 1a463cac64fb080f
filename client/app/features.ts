import type { ClientFeature } from './feature';
import { frameActions } from './frameActions';

const found = import.meta.glob<ClientFeature>(
  ['../*/index.ts', '!../{app,ui,sync,home,playback}/index.ts', '!./index.ts'],
  { eager: true, import: 'default' },
);

const all: ClientFeature[] = [{ actions: frameActions }, ...Object.values(found)];

function gather<Name extends keyof ClientFeature>(name: Name): Required<ClientFeature>[Name] {
  const entries = all.flatMap<{ order?: number }>((feature) => feature[name] ?? []);
  return entries.sort((a, b) => (a.order ?? 50) - (b.order ?? 50)) as Required<ClientFeature>[Name];
}

/** What all the features put in each slot, in order. */
export const slots: Required<ClientFeature> = {
  actions: gather('actions'),
  header: gather('header'),
  stage: gather('stage'),
  slideTools: gather('slideTools'),
  cameras: gather('cameras'),
  cards: gather('cards'),
  controls: gather('controls'),
  panels: gather('panels'),
  settings: gather('settings'),
  background: gather('background'),
  waiting: gather('waiting'),
};
