import { MODERATORS } from '../audiences';
import type { Feature } from '../feature';
import { guestArrived, guestLeft } from './events';

export const lobby = {
  collections: { guests: { audiences: () => [MODERATORS], order: ({ ticket }) => ticket } },
  events: [guestArrived, guestLeft],
} satisfies Feature;
