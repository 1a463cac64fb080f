import { extentOf, touches } from '../../shared/geometry/hit';
import {
  areaOf,
  boundsOf,
  cornersOf,
  projectBox,
  WHOLE_SLIDE,
  type Box,
  type Point,
} from '../../shared/geometry/plane';
import type { Shape, ShapeDocument } from '../../shared/meeting/whiteboard/documents';
import type { Stage } from './stage';

/** The shapes that a tip of some pixels' radius meets between two points, from the bottom up. */
export function shapesAt(stage: Stage, from: Point, to: Point, pixels: number): ShapeDocument[] {
  const sweep: [Point, Point] = [stage.toUnits(from), stage.toUnits(to)];
  const reach = pixels * stage.unitsPerPixel;
  return stage.board.shapes().filter((shape) => touches(shape, stage.size, sweep, reach));
}

/** The box around some shapes as they are painted, in percent of the slide. */
export function outlineOf({ size }: Stage, shapes: readonly Shape[]): Box {
  const bounds = boundsOf(shapes.flatMap((shape) => cornersOf(extentOf(shape, size))));
  return projectBox(bounds, areaOf(size), WHOLE_SLIDE);
}
