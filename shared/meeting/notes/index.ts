import type { Feature } from '../feature';

export const notes = {} satisfies Feature;
