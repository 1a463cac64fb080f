import type { Feature } from '../feature';

export const slides = {} satisfies Feature;
