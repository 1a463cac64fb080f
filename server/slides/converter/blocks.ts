import type { TextBlock } from '../../../shared/meeting/slides/documents';
import { splitMarker } from '../../../shared/meeting/slides/slideText';
import type { Edges } from './glyphs';
import { around, overlapAcross, toTextLine, UNSPACED, type Line } from './lines';
import type { Size } from './messages';
import type { Tag } from './tags';

interface Draft extends Omit<TextBlock, 'lines'>, Edges {
  lines: Line[];
  fontSize: number;
}

/** A map's labels or a large table can make more blocks than are worth sorting. */
const MAX_SORTED_BLOCKS = 300;
const MAX_HEADING_LENGTH = 160;
/** How much larger than the running text a heading is. */
const HEADING_SCALE = 1.15;

const indentOf = (line: Line): number => (line.rightToLeft ? -line.right : line.left);

function join(lines: Line[]): string {
  return lines.reduce((text, { text: next }) => {
    if (/\p{Ll}-$/u.test(text) && /^\p{Ll}/u.test(next)) return text.slice(0, -1) + next;
    const unspaced = UNSPACED.test(text.slice(-1)) && UNSPACED.test(next.charAt(0));
    return text && !unspaced ? `${text} ${next}` : text + next;
  }, '');
}

function draft(lines: Line[], tag?: Tag): Draft {
  const text = tag?.text || join(lines);
  const item = tag?.kind === 'heading' || tag?.kind === 'figure' ? undefined : splitMarker(text);
  return {
    ...around(lines),
    kind: item ? 'item' : (tag?.kind ?? 'paragraph'),
    level: tag?.level ?? 1,
    marker: '',
    text,
    ...item,
    lines,
    fontSize: lines.at(-1)?.fontSize ?? 0,
  };
}

/** Whether a line is the rest of the block above it. */
function runsOn(block: Line[], line: Line): boolean {
  const [first, last] = [block[0], block.at(-1)];
  if (!first || !last || splitMarker(line.text)) return false;
  const { fontSize } = last;
  const stepDown = line.bottom - last.bottom;
  if (Math.abs(line.fontSize - fontSize) > fontSize * 0.1) return false;
  if (stepDown < fontSize * 0.5 || stepDown > fontSize * 1.5) return false;
  if (overlapAcross(last, line) <= 0) return false;
  if (splitMarker(first.text) && indentOf(line) < indentOf(first) + fontSize * 0.3) return false;
  // A line that stops well short of the next one was ended on purpose.
  const widest = around([...block, line]);
  return last.right - last.left > (widest.right - widest.left) * 0.6;
}

function gather(lines: Line[]): Draft[] {
  const blocks: Line[][] = [];
  for (const line of lines) {
    const block = blocks.at(-1);
    if (block && runsOn(block, line)) block.push(line);
    else blocks.push([line]);
  }
  return blocks.map((block) => draft(block));
}

/**
 * The file's order is right for columns and tables, but slide programs write boxes in the order
 * in which they were made. So it is kept, except that a block waits for those straight above it.
 */
function inReadingOrder(blocks: Draft[]): Draft[] {
  if (blocks.length > MAX_SORTED_BLOCKS) return blocks;
  const ordered = new Set<Draft>();
  const take = (block: Draft): void => {
    if (ordered.has(block)) return;
    for (const other of blocks) {
      const above = other.bottom <= block.top && other.top < block.top;
      if (above && overlapAcross(other, block) > 0) take(other);
    }
    ordered.add(block);
  };
  blocks.forEach(take);
  return [...ordered];
}

function nestItems(blocks: Draft[]): void {
  let indents: number[] = [];
  for (const block of blocks) {
    const [line] = block.lines;
    if (block.kind !== 'item' || !line) {
      indents = [];
      continue;
    }
    const indent = indentOf(line);
    // An item far to the side starts another column's list.
    const outer = (other: number): boolean =>
      other < indent - line.fontSize * 0.6 && other > indent - line.fontSize * 10;
    indents = [...indents.filter(outer), indent];
    block.level = indents.length;
  }
}

/** Marks what is larger than the running text, and puts the slide's title first. */
function findHeadings(blocks: Draft[], pageHeight: number): Draft[] {
  const sizes = blocks.flatMap((block) => Array<number>(block.text.length).fill(block.fontSize));
  const bodySize = sizes.sort((a, b) => a - b)[Math.floor(sizes.length / 2)] ?? 0;
  const short = blocks.filter(
    ({ kind, marker, text }) =>
      (kind === 'paragraph' || marker) && text.length <= MAX_HEADING_LENGTH && /\p{L}/u.test(text),
  );
  const largest = Math.max(...blocks.map((block) => block.fontSize));
  const standsOut = (block: Draft): boolean => block.fontSize >= bodySize * HEADING_SCALE;
  const biggest = short.filter((block) => block.fontSize >= largest * 0.97);
  // A title slide's title is most of its text, so it is not larger than the rest.
  const title = biggest.length === 1 ? biggest[0] : biggest.find(standsOut);
  for (const block of short) {
    if (block !== title && (!standsOut(block) || block.kind === 'item')) continue;
    block.kind = 'heading';
    block.level = block === title ? 1 : 2;
  }
  const leads =
    title &&
    title.top < pageHeight / 4 &&
    !blocks.some((block) => block.bottom < title.top && block.lines.length > 1);
  return leads ? [title, ...blocks.filter((block) => block !== title)] : blocks;
}

/** A page's text as headings, items and paragraphs: by its tags, and for the rest by its look. */
export function toBlocks(lines: Line[], tags: Tag[], size: Size): TextBlock[] {
  const tagOf = new Map(tags.flatMap((tag) => tag.contentIds.map((id) => [id, tag] as const)));
  const linesOf = new Map<Tag | undefined, Line[]>();
  for (const line of lines) {
    const tag = tagOf.get(line.contentId);
    linesOf.set(tag, [...(linesOf.get(tag) ?? []), line]);
  }
  const tagged = tags.map((tag) => draft(linesOf.get(tag) ?? [], tag));
  const untagged = inReadingOrder(gather(linesOf.get(undefined) ?? []));
  nestItems(untagged);
  const blocks = [...tagged, ...untagged].filter((block) => block.text);
  const headed = blocks.some((block) => block.kind === 'heading');
  return (headed ? blocks : findHeadings(blocks, size[1])).map(
    ({ kind, level, marker, text, lines }) => ({
      kind,
      level,
      marker,
      text,
      lines: lines.map((line) => toTextLine(line, size)),
    }),
  );
}
