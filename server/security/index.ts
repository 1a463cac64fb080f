import type { Part } from '../context';

export const startSecurity: Part = () => {};
