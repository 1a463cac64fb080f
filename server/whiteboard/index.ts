import type { Part } from '../context';

export const startWhiteboard: Part = () => {};
