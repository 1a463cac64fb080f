import type { Part } from '../context';

export const startMetrics: Part = () => {};
