import type { Feature } from '../feature';

export const recordings = {} satisfies Feature;
