import { z } from 'zod';
import { cleanText } from '../text';
import { BLOCK_KINDS, type TextBlock } from './documents';

/** More than a dense page of a paper holds. */
export const MAX_PAGE_CHARACTERS = 12_000;
const MAX_TITLE_LENGTH = 120;

const number = z.number();

export const blocksSchema: z.ZodType<TextBlock[], TextBlock[]> = z.array(
  z.object({
    kind: z.enum(BLOCK_KINDS),
    level: number,
    marker: z.string(),
    text: z.string(),
    lines: z.array(
      z.object({
        text: z.string(),
        box: z.object({ x: number, y: number, width: number, height: number }),
        words: z.array(z.tuple([number, number, number, number])),
      }),
    ),
  }),
);

// Office programs draw bullets from symbol fonts, whose letters are in the private use area.
const BULLET = /^(?:[•◦‣⁃∙▪▫■□●○◆◇►▶▸➢➤→✓✔❖・\ue000-\uf8ff]\s*|[-–—*·]\s+)(?=\S)/u;
const ORDINAL = /^(\(?(?:\d{1,2}|[a-z]|[ivx]{2,4})[.)])\s+(?=\S)/i;

/** Splits off a list item's bullet or number, or gives undefined if the line has none. */
export function splitMarker(line: string): { marker: string; text: string } | undefined {
  const match = BULLET.exec(line) ?? ORDINAL.exec(line);
  return match ? { marker: match[1] ?? '', text: line.slice(match[0].length) } : undefined;
}

/** The structure that can be told from text alone. */
export function blocksOfPlainText(plain: string): TextBlock[] {
  return cleanText(plain.slice(0, MAX_PAGE_CHARACTERS))
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((text, index): TextBlock => {
      const item = splitMarker(text);
      const kind = item ? 'item' : index === 0 ? 'heading' : 'paragraph';
      return { kind, level: 1, marker: '', text, lines: [], ...item };
    });
}

export function titleOf(blocks: TextBlock[]): string {
  const block = blocks.find(({ kind }) => kind === 'heading') ?? blocks[0];
  return [...(block?.text ?? '')].slice(0, MAX_TITLE_LENGTH).join('');
}
