import { cornersOf, type Box, type Point, type Size } from '../../../shared/geometry/plane';
import type { ShapeDocument } from '../../../shared/meeting/whiteboard/documents';
import { onSlide } from './arranging';
import type { Editor } from './editor';

export const MARKINGS = ['underline', 'highlighter', 'ellipse', 'rectangle'] as const;

export type MarkingName = (typeof MARKINGS)[number];

const MAX_THICKNESS = 60;

/** Widens a box of words by fractions of their height. */
function pad(box: Box, slide: Size, across: number, down: number): Point[] {
  const x = (across * box.height * slide.height) / slide.width;
  const y = down * box.height;
  const padded = {
    x: box.x - x,
    y: box.y - y,
    width: box.width + 2 * x,
    height: box.height + 2 * y,
  };
  return cornersOf(padded).map(onSlide);
}

/** The shape that marks the words in a box. */
export function markingFor(editor: Editor, marking: MarkingName, box: Box): ShapeDocument {
  const slide = editor.stage.size;
  const level = (depth: number): Point[] =>
    cornersOf({ ...box, y: box.y + depth * box.height, height: 0 }).map(onSlide);
  if (marking === 'underline') return editor.make('line', level(1.05));
  if (marking === 'ellipse') return editor.make(marking, pad(box, slide, 0.5, 0.35));
  if (marking === 'rectangle') return editor.make(marking, pad(box, slide, 0.15, 0.1));
  const thickness = Math.round((10 * box.height * slide.height) / slide.width);
  return {
    ...editor.make(marking, level(0.5)),
    thickness: Math.min(MAX_THICKNESS, Math.max(1, thickness)),
  };
}
