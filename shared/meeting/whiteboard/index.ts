import type { Feature } from '../feature';

export const whiteboard = {} satisfies Feature;
