import type { Feature } from '../feature';

export const attendance = {} satisfies Feature;
