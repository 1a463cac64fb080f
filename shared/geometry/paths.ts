import { between, distance, round, type Box, type Point } from './plane';

// SVG path data with only absolute M, L, C and Z, which PDF has too.

const pair = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;
const curve = (...controls: [Point, Point, Point]): string => `C${controls.map(pair).join(' ')}`;

export function polyline(points: readonly Point[]): string {
  return points.map((point, index) => `${index === 0 ? 'M' : 'L'}${pair(point)}`).join('');
}

export function polygon(points: readonly Point[]): string {
  return `${polyline(points)}Z`;
}

/**
 * Rounds each corner for at most `reach` on either side. Close points become one flowing curve,
 * and far ones keep their straight lines.
 */
export function smoothLine(points: readonly Point[], reach: number): string {
  const [first] = points;
  if (!first) return '';
  const towards = (corner: Point, other: Point): Point =>
    between(corner, other, Math.min(0.5, reach / distance(corner, other)));
  let path = `M${pair(first)}`;
  let pen = pair(first);
  for (const [index, corner] of points.entries()) {
    const [previous, next] = [points[index - 1], points[index + 1]];
    if (!previous || !next) continue;
    const [start, end] = [towards(corner, previous), towards(corner, next)];
    if (pair(start) !== pen) path += `L${pair(start)}`;
    path += curve(between(start, corner, 2 / 3), between(end, corner, 2 / 3), end);
    pen = pair(end);
  }
  return `${path}L${pair(points.at(-1) ?? first)}`;
}

/** How far along its tangent a control point lies for a curve to be a quarter circle. */
const KAPPA = 0.5523;

export function ellipse({ x, y, width, height }: Box): string {
  const at = (across: number, down: number): Point => ({
    x: x + (width * (1 + across)) / 2,
    y: y + (height * (1 + down)) / 2,
  });
  return [
    `M${pair(at(1, 0))}`,
    curve(at(1, KAPPA), at(KAPPA, 1), at(0, 1)),
    curve(at(-KAPPA, 1), at(-1, KAPPA), at(-1, 0)),
    curve(at(-1, -KAPPA), at(-KAPPA, -1), at(0, -1)),
    curve(at(KAPPA, -1), at(1, -KAPPA), at(1, 0)),
    'Z',
  ].join('');
}

const BARB_ANGLE = Math.PI / 7;

export function arrow(from: Point, tip: Point, barbLength: number): string {
  const length = Math.min(barbLength, distance(from, tip) * 0.6);
  const back = Math.atan2(from.y - tip.y, from.x - tip.x);
  const barb = (turn: number): Point => ({
    x: tip.x + length * Math.cos(back + turn),
    y: tip.y + length * Math.sin(back + turn),
  });
  return polyline([from, tip]) + polyline([barb(BARB_ANGLE), tip, barb(-BARB_ANGLE)]);
}
