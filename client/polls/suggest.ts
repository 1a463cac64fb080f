import { POLL_LIMITS } from '../../shared/meeting/polls/documents';
import { blockText, type TextBlock } from '../../shared/meeting/slides/documents';

export interface Suggestion {
  type: 'YN' | 'TF' | 'CUSTOM' | 'TYPED';
  question: string;
  answers: string[];
}

const QUESTION = /[?？؟]["”'’)»」]?\s*$/u;
const MARKER = /(?<=^|\s)[(（]?([a-z]|\d{1,2})(?:[.)]\s|[）．])/giu;
const YES_OR_NO = /\byes\s*(\/|or)\s*no\b/i;
const TRUE_OR_FALSE = /\btrue\s*(\/|or)\s*false\b/i;

/** A is 1, as is 1. */
const rankOf = (label: string): number => Number(label) || label.toLowerCase().charCodeAt(0) - 96;

/** The longest run of options marked A, B, C or 1, 2, 3, on lines of their own or not. */
function markedOptions(lines: string[]): { before: string[]; options: string[] } | undefined {
  const text = lines.join('\n');
  const runs: RegExpExecArray[][] = [];
  for (const marker of text.matchAll(MARKER)) {
    const label = marker[1] ?? '';
    const alike = runs.findLast(([first]) => /\d/.test(first?.[1] ?? '') === /\d/.test(label));
    if (rankOf(label) === 1) runs.push([marker]);
    else if (alike?.length === rankOf(label) - 1) alike.push(marker);
  }
  const run = runs.reduce((longest, each) => (each.length > longest.length ? each : longest), []);
  if (run.length < 2) return undefined;
  return {
    before: text.slice(0, run[0]?.index).split('\n'),
    options: run.map(({ index }, place) =>
      text.slice(index, run[place + 1]?.index).replace(/\n[^]*/, ''),
    ),
  };
}

function questionAmong(lines: string[]): string {
  const written = lines.map((line) => line.trim()).filter(Boolean);
  const question = written.findLast((line) => QUESTION.test(line)) ?? written.at(-1) ?? '';
  return question.slice(0, POLL_LIMITS.questionLength);
}

function custom(before: string[], options: string[]): Suggestion {
  const answers = options.map((option) => option.trim().slice(0, POLL_LIMITS.answerLength));
  return {
    type: 'CUSTOM',
    question: questionAmong(before),
    answers: [...new Set(answers)].slice(0, POLL_LIMITS.answers),
  };
}

/** The poll that a slide seems to ask, if it asks one. */
export function suggestPoll(allBlocks: TextBlock[]): Suggestion | undefined {
  const blocks = allBlocks.filter(({ kind }) => kind !== 'figure');
  const lines = blocks.map(blockText);
  const marked = markedOptions(lines);
  if (marked) return custom(marked.before, marked.options);

  const asked = lines.findLastIndex((line) => QUESTION.test(line));
  const following = blocks.slice(asked + 1);
  const listEnd = following.findIndex(({ kind }) => kind !== 'item');
  const items = following.slice(0, listEnd < 0 ? undefined : listEnd).map(blockText);
  if (asked >= 0 && items.length >= 2) return custom(lines.slice(0, asked + 1), items);

  for (const [type, pattern] of [
    ['YN', YES_OR_NO],
    ['TF', TRUE_OR_FALSE],
  ] as const) {
    if (!lines.some((line) => pattern.test(line))) continue;
    const statements = lines.filter((line) => /\p{L}/u.test(line.replace(pattern, '')));
    return { type, question: questionAmong(statements), answers: [] };
  }
  return asked < 0 ? undefined : { type: 'TYPED', question: questionAmong(lines), answers: [] };
}
