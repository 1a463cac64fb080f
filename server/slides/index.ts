import type { Part } from '../context';

export const startSlides: Part = () => {};
