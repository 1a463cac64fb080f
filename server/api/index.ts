import type { Part } from '../context';

export const startApi: Part = () => {};
