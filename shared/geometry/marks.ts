import { getStroke } from 'perfect-freehand';
import type { Chart, Shape } from '../meeting/whiteboard/documents';
import { INKS, tint } from './inks';
import { boxOf, endsOf, lineWidthOf, pointsOf, ringOf, spineOf, writingOf } from './layout';
import { arrow, ellipse, polygon, polyline, smoothLine } from './paths';
import { grow, toPoints, type Box, type Size } from './plane';
import { BASELINE, isRightToLeft, LINE_HEIGHT, shorten, textWidth } from './text';

/** With round ends and joins. */
export interface PathMark {
  kind: 'path';
  path: string;
  color: number;
  /** 0 fills the path. */
  lineWidth: number;
  opacity: number;
}

/** One line, whose baseline has its left or right end at `x`, `y`. */
export interface TextMark {
  kind: 'text';
  text: string;
  x: number;
  y: number;
  fontSize: number;
  color: number;
  align: 'left' | 'right';
  rightToLeft: boolean;
}

export type Mark = PathMark | TextMark;

const HIGHLIGHTER_OPACITY = 0.35;
const FILL_OPACITY = 0.25;
/** In slide widths. */
const SMOOTHING_REACH = 0.006;

function line(path: string, color: number, lineWidth: number, opacity = 1): PathMark {
  return { kind: 'path', path, color, lineWidth, opacity };
}

const area = (path: string, color: number, opacity = 1): PathMark => line(path, color, 0, opacity);

function strokeMark(shape: Shape, slide: Size): PathMark {
  const width = lineWidthOf(shape, slide);
  const reach = SMOOTHING_REACH * slide.width;
  const points = pointsOf(shape, slide);
  if (shape.type === 'highlighter') {
    return line(smoothLine(points, reach), shape.color, width, HIGHLIGHTER_OPACITY);
  }
  if (shape.pressures.length === 0) return line(smoothLine(points, reach), shape.color, width);
  const outline = getStroke(
    points.map((point, index) => ({ ...point, pressure: shape.pressures[index] })),
    { size: width, thinning: 0.6, streamline: 0, simulatePressure: false, last: true },
  );
  return area(`${smoothLine(toPoints(outline.flat()), reach)}Z`, shape.color);
}

/** A sticky note's colour. */
export function paperOf(color: number): number {
  return tint(color, 0.25);
}

function card(box: Box, paper: number, slide: Size): Mark[] {
  const path = polygon(ringOf(box));
  return [area(path, paper), line(path, INKS.black, slide.width / 1000, 0.3)];
}

function writingMarks(shape: Shape, slide: Size): Mark[] {
  const { box, inner, fontSize, lines } = writingOf(shape, slide);
  const isNote = shape.type === 'note';
  const marks = lines.map(({ text, rightToLeft }, index): TextMark => ({
    kind: 'text',
    text,
    x: rightToLeft ? inner.x + inner.width : inner.x,
    y: inner.y + (index * LINE_HEIGHT + BASELINE) * fontSize,
    fontSize,
    color: isNote ? INKS.black : shape.color,
    align: rightToLeft ? 'right' : 'left',
    rightToLeft,
  }));
  return [
    ...(isNote ? card(box, paperOf(shape.color), slide) : []),
    ...marks.filter(({ text }) => text !== ''),
  ];
}

/** The share of those who answered, in whole percent. */
export function shareOf(votes: number, { responders, answers }: Chart): number {
  const voters = responders || answers.reduce((sum, answer) => sum + answer.votes, 0);
  return voters > 0 ? Math.min(100, Math.round((100 * votes) / voters)) : 0;
}

function chartMarks(chart: Chart, box: Box, slide: Size): Mark[] {
  const rowHeight = box.height / chart.answers.length;
  const fontSize = Math.min(rowHeight * 0.45, box.width / 16);
  const rows = chart.answers.flatMap(({ label, votes, correct }, index): Mark[] => {
    const row = grow({ ...box, y: box.y + index * rowHeight, height: rowHeight }, -fontSize / 5);
    const share = shareOf(votes, chart);
    const bar = ringOf({ ...row, width: (row.width * share) / 100 });
    const tally = `${votes} (${share}%)`;
    const room = row.width / fontSize - textWidth(tally) - 1.5;
    const text = shorten(correct ? `✓ ${label}` : label, room);
    const y = row.y + row.height / 2 + fontSize * 0.35;
    const words = { kind: 'text', y, fontSize, color: INKS.black } as const;
    const [left, right] = [row.x + fontSize / 2, row.x + row.width - fontSize / 2];
    return [
      area(polygon(bar), tint(correct ? INKS.green : INKS.blue, 0.3)),
      { ...words, text, x: left, align: 'left', rightToLeft: isRightToLeft(text) },
      { ...words, text: tally, x: right, align: 'right', rightToLeft: false },
    ];
  });
  return [...card(box, INKS.white, slide), ...rows];
}

/** How a shape is painted, in the slide's units. The screen and the PDF both draw from this. */
export function marksOf(shape: Shape, slide: Size): Mark[] {
  if (shape.points.length < 2) return [];
  const { color } = shape;
  const width = lineWidthOf(shape, slide);
  switch (shape.type) {
    case 'pencil':
    case 'highlighter':
      return [strokeMark(shape, slide)];
    case 'line':
      return [line(polyline(endsOf(shape, slide)), color, width)];
    case 'arrow':
      return [line(arrow(...endsOf(shape, slide), 3 * width + slide.width / 80), color, width)];
    case 'rectangle':
    case 'triangle':
    case 'ellipse': {
      const path =
        shape.type === 'ellipse' ? ellipse(boxOf(shape, slide)) : polygon(spineOf(shape, slide));
      return [...(shape.filled ? [area(path, color, FILL_OPACITY)] : []), line(path, color, width)];
    }
    case 'text':
    case 'note':
      return writingMarks(shape, slide);
    case 'poll_result':
      return shape.chart ? chartMarks(shape.chart, boxOf(shape, slide), slide) : [];
  }
}
