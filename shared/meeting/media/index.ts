import type { Feature } from '../feature';

export const media = {} satisfies Feature;
