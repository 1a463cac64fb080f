import { writingOf } from '../../../shared/geometry/layout';
import {
  boundsOf,
  cornersOf,
  keepInside,
  toPoints,
  WHOLE_SLIDE,
  type Box,
  type Point,
  type Size,
} from '../../../shared/geometry/plane';
import { LINE_HEIGHT, textWidth } from '../../../shared/geometry/text';
import type { Shape, ShapeDocument } from '../../../shared/meeting/whiteboard/documents';
import type { Editor } from './editor';
import { kit, measuresOf } from './kit';

// In font sizes.
const NOTE_SIZE = { width: 9, height: 5 };
/** A text that is begun at the right edge is moved in, to have this much room. */
const LEAST_ROOM = { width: 5, height: LINE_HEIGHT };
const SLACK = 0.3;

/** The width of one font size, in percent of the slide's width. */
const emOf = (fontSize: number, slide: Size): number => (fontSize * slide.height) / slide.width;

/** Opens an empty text or note at a point. */
export function beginWriting(editor: Editor, type: 'text' | 'note', at: Point): void {
  const { fontSize } = measuresOf(type, kit.get().size);
  const room = type === 'note' ? NOTE_SIZE : LEAST_ROOM;
  const width = Math.min(100, room.width * emOf(fontSize, editor.stage.size));
  const y = at.y - (fontSize * LINE_HEIGHT) / 2;
  const box = keepInside({ x: at.x, y, width, height: room.height * fontSize }, WHOLE_SLIDE);
  editor.write(editor.make(type, cornersOf(box)));
}

export function isWrapped(shape: Shape, slide: Size): boolean {
  return writingOf(shape, slide).lines.length > shape.text.split('\n').length;
}

/** A text widens as it is typed, up to the slide's edge, unless it was already wrapped. */
export function boxFor(shape: ShapeDocument, text: string, slide: Size): Box {
  const box = boundsOf(toPoints(shape.points));
  if (shape.type === 'note') return box;
  const height = shape.fontSize * LINE_HEIGHT;
  if (isWrapped(shape, slide)) return { ...box, height };
  const longest = Math.max(1, ...text.split('\n').map(textWidth));
  const width = Math.min(100 - box.x, (longest + SLACK) * emOf(shape.fontSize, slide));
  return { ...box, width: Math.max(1, width), height };
}
