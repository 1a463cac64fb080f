import type { Feature } from '../feature';

export const timer = {} satisfies Feature;
