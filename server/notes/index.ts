import type { Part } from '../context';

export const startNotes: Part = () => {};
