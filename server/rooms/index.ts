import type { Part } from '../context';

export const startRooms: Part = () => {};
