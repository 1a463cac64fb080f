import type { Part } from '../context';

export const startBreakouts: Part = () => {};
