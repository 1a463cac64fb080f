import {
  clamp,
  keepInside,
  WHOLE_SLIDE,
  type Box,
  type Point,
} from '../../../shared/geometry/plane';

// Boxes and distances are in percent of the slide.

const SMALLEST_SIDE = 1;

/** 0 is the left or top edge, and 1 the right or bottom one. */
export const CORNERS: readonly Point[] = [
  { x: 1, y: 1 },
  { x: 0, y: 1 },
  { x: 1, y: 0 },
  { x: 0, y: 0 },
];

export function onSlide<Kind extends Point>(point: Kind): Kind {
  return { ...point, x: clamp(point.x, 0, 100), y: clamp(point.y, 0, 100) };
}

export function moved(box: Box, by: Point): Box {
  return keepInside({ ...box, x: box.x + by.x, y: box.y + by.y }, WHOLE_SLIDE);
}

/** The start and length of one side after one of its ends is pulled. A flat side stays flat. */
function pull(start: number, length: number, end: number, by: number): [number, number] {
  if (length === 0) return [start, 0];
  const least = Math.min(length, SMALLEST_SIDE);
  if (end === 1) return [start, clamp(length + by, least, Math.max(least, 100 - start))];
  const from = clamp(start + by, 0, start + length - least);
  return [from, start + length - from];
}

export function resized(box: Box, corner: Point, by: Point): Box {
  const [x, width] = pull(box.x, box.width, corner.x, by.x);
  const [y, height] = pull(box.y, box.height, corner.y, by.y);
  return { x, y, width, height };
}
