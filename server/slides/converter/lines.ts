import type { TextLine } from '../../../shared/meeting/slides/documents';
import { cleanText } from '../../../shared/meeting/text';
import type { Edges, Glyph } from './glyphs';
import type { Size } from './messages';
import { inLogicalOrder, isRightToLeft, mostlyRightToLeft } from './rightToLeft';

export interface Line extends Edges {
  text: string;
  fontSize: number;
  rightToLeft: boolean;
  contentId: number;
  /** One for each UTF-16 unit of `text`. */
  glyphs: Glyph[];
}

/** In font sizes. A wider gap lies between columns, unless only a bullet comes before it. */
const COLUMN_GAP = 2.5;
export const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}、。]/u;

export function around(parts: Edges[]): Edges {
  return {
    left: Math.min(...parts.map((part) => part.left)),
    top: Math.min(...parts.map((part) => part.top)),
    right: Math.max(...parts.map((part) => part.right)),
    bottom: Math.max(...parts.map((part) => part.bottom)),
  };
}

/** Negative for a gap. */
export const overlapAcross = (a: Edges, b: Edges): number =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left);
const overlapDown = (a: Edges, b: Edges): number =>
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);

function continues(run: Glyph[], extent: Edges, glyph: Glyph): boolean {
  const last = run.at(-1);
  if (!last || last.level !== glyph.level) return false;
  const [along, beside] = glyph.level ? [overlapAcross, overlapDown] : [overlapDown, overlapAcross];
  const maxGap = Math.max(last.fontSize, glyph.fontSize) * COLUMN_GAP * (run.length <= 3 ? 1.5 : 1);
  const thickness = Math.min(beside(last, last), beside(glyph, glyph));
  return beside(last, glyph) >= thickness * 0.45 && along(extent, glyph) > -maxGap;
}

function toLine(run: Glyph[]): Line {
  const trimmed = inLogicalOrder(run.at(-1)?.text === ' ' ? run.slice(0, -1) : run);
  const glyphs = trimmed.flatMap((glyph) => Array<Glyph>(glyph.text.length).fill(glyph));
  const text = cleanText(trimmed.map((glyph) => glyph.text).join(''));
  const sizes = glyphs.map((glyph) => glyph.fontSize).sort((a, b) => a - b);
  return {
    ...around(glyphs),
    text,
    fontSize: sizes[Math.floor(sizes.length / 2)] ?? 0,
    rightToLeft: mostlyRightToLeft(glyphs),
    contentId: glyphs.findLast((glyph) => glyph.contentId >= 0)?.contentId ?? -1,
    glyphs,
  };
}

/** A line of mixed directions comes in pieces, each of which starts far from the last one's end. */
function rejoin(runs: Glyph[][]): Glyph[][] {
  const lines: Glyph[][] = [];
  for (const run of runs) {
    const [line, [first]] = [lines.at(-1), run];
    const mixed = line?.some(isRightToLeft) || run.some(isRightToLeft);
    if (line && first && mixed && continues(line, around(line), { ...first, ...around(run) })) {
      line.push(...run);
    } else lines.push(run);
  }
  return lines;
}

export function toLines(glyphs: Glyph[]): Line[] {
  const runs: Glyph[][] = [];
  let extent: Edges | undefined;
  for (const glyph of glyphs) {
    const run = runs.at(-1);
    if (run && extent && (glyph.text === ' ' || continues(run, extent, glyph))) {
      run.push(glyph);
      extent = around([extent, glyph]);
    } else {
      runs.push([glyph]);
      extent = glyph;
    }
  }
  return rejoin(runs)
    .map(toLine)
    .filter((line) => line.text.trim());
}

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

function wordRanges(text: string): [number, number][] {
  if (!UNSPACED.test(text)) {
    return [...text.matchAll(/\S+/g)].map((match) => [match.index, match.index + match[0].length]);
  }
  return [...segmenter.segment(text)]
    .filter(({ segment }) => segment.trim())
    .map(({ index, segment }) => [index, index + segment.length]);
}

export function toTextLine(line: Line, [width, height]: Size): TextLine {
  const percent = (value: number, whole: number): number => Math.round((value / whole) * 1000) / 10;
  const ranges = line.glyphs[0]?.level ? wordRanges(line.text) : [];
  return {
    text: line.text,
    box: {
      x: percent(line.left, width),
      y: percent(line.top, height),
      width: percent(line.right - line.left, width),
      height: percent(line.bottom - line.top, height),
    },
    words: ranges.map(([start, end]) => {
      const { left, right } = around(line.glyphs.slice(start, end));
      return [start, end, percent(left, width), percent(right, width)];
    }),
  };
}
