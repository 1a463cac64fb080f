import type { Feature } from '../feature';

export const captions = {} satisfies Feature;
