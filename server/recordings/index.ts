import type { Part } from '../context';

export const startRecordings: Part = () => {};
