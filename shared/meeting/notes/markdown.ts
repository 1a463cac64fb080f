import { isSafeLink, type Run } from './formats';

interface Line {
  runs: Run[];
  formats: Record<string, unknown>;
}

function linesOf(runs: Run[]): Line[] {
  const lines: Line[] = [];
  let open: Run[] = [];
  for (const { insert, attributes = {} } of runs) {
    insert.split('\n').forEach((text, index) => {
      if (index > 0) {
        lines.push({ runs: open, formats: attributes });
        open = [];
      }
      if (text !== '') open.push({ insert: text, attributes });
    });
  }
  return open.length > 0 ? [...lines, { runs: open, formats: {} }] : lines;
}

const escapeText = (text: string): string => text.replace(/[\\`*_[\]<>~|#]|&(?=#?\w+;)/g, '\\$&');

function codeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
  const fence = '`'.repeat(longest + 1);
  return longest > 0 ? `${fence} ${text} ${fence}` : `${fence}${text}${fence}`;
}

const MARKS = [
  ['link', ''],
  ['strike', '~~'],
  ['bold', '**'],
  ['italic', '*'],
] as const;

function wrap(text: string, mark: string, value: unknown): string {
  const core = text.trim();
  if (!value || core === '') return text;
  // Emphasis that starts or ends with a space is not emphasis, so spaces stay outside.
  const start = text.length - text.trimStart().length;
  const wrapped = isSafeLink(value)
    ? `[${core}](<${value.replace(/[<>\\]/g, encodeURIComponent)}>)`
    : `${mark}${core}${mark}`;
  return text.slice(0, start) + wrapped + text.slice(start + core.length);
}

/** Neighbours that share a format are wrapped together, as `**a****b**` would not be read. */
function inline(runs: Run[], depth = 0): string {
  const [format, mark] = MARKS[depth] ?? [];
  if (format === undefined) {
    return runs
      .map(({ insert, attributes }) => (attributes?.code ? codeSpan(insert) : escapeText(insert)))
      .join('');
  }
  const groups: { value: unknown; runs: Run[] }[] = [];
  for (const run of runs) {
    const value = run.attributes?.[format];
    const last = groups.at(-1);
    if (last && last.value === value) last.runs.push(run);
    else groups.push({ value, runs: [run] });
  }
  return groups.map((group) => wrap(inline(group.runs, depth + 1), mark, group.value)).join('');
}

/** Keeps a line that merely starts like a list or a rule from becoming one. */
const escapeStart = (text: string): string =>
  text.replace(/^[-+=]/, '\\$&').replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2');

export function toMarkdown(runs: Run[]): string {
  let markdown = '';
  let numbers: number[] = [];
  for (const { runs: parts, formats } of linesOf(runs)) {
    const text = escapeStart(inline(parts).trim());
    if (text === '') continue;
    const inList = numbers.length > 0;
    if (markdown !== '') markdown += inList && formats.list ? '\n' : '\n\n';
    if (formats.list) {
      const depth = Math.min(Number(formats.indent ?? 0), numbers.length);
      const number = formats.list === 'ordered' ? (numbers[depth] ?? 0) + 1 : 0;
      numbers = [...numbers.slice(0, depth), number];
      markdown += `${'    '.repeat(depth)}${number > 0 ? `${number}.` : '-'} ${text}`;
    } else {
      numbers = [];
      markdown += formats.header ? `${'#'.repeat(Number(formats.header))} ${text}` : text;
    }
  }
  return markdown === '' ? '' : `${markdown}\n`;
}
