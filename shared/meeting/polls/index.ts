import type { Feature } from '../feature';

export const polls = {} satisfies Feature;
