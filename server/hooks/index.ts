import type { Part } from '../context';

export const startHooks: Part = () => {};
