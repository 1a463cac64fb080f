import type { Feature } from '../feature';

export const breakouts = {} satisfies Feature;
