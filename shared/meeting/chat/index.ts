import type { Feature } from '../feature';

export const chat = {} satisfies Feature;
