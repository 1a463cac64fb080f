export interface Cue {
  start: number;
  end: number;
  /** As WebVTT has it: `&`, `<` and `>` escaped, but for the tags `i`, `b` and `u`. */
  markup: string;
}

/** Says what is wrong with a subtitle file, and where. */
export class CueError extends Error {}

const TIME = String.raw`(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,6}))?`;
const WHOLE_TIME = new RegExp(`^${TIME}$`);
const TIMING = /^(?:\d+\s+)?([\d:.,]+)\s*(?:[-–—]{1,3} ?>|→)\s*([\d:.,]+)(?:\s.*)?$/;
const LOOKS_LIKE_TIMING = /^\S{0,3}\d+:\d.*-->/;
const ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: '\u00a0',
  lrm: '\u200e',
  rlm: '\u200f',
};

export const escapeCueText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function unescape(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|([a-z]{2,4}));/gi, (whole, code, name) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name as string] ?? whole),
  );
}

const KEPT_TAG = /(<\/?[ibu]>)/i;

export const plainText = ({ markup }: Cue): string => unescape(markup.replace(/<\/?[ibu]>/g, ''));

function toMarkup(text: string): string {
  return text
    .replace(/\{\\[^{}]*\}/g, '')
    .replace(/<br\s*\/?>/gi, '\n')
    .replace(/<v(?:\.[^\s<>]*)?\s([^<>]+)>/g, '$1: ')
    .replace(
      /<\/?(?:(?:font|span|lang)\s[^<>=]*=?[^<>]{0,200}|font|span|lang|[cv]|c\.[\w.-]+|ruby|rt)>/gi,
      '',
    )
    .replace(/<\d[\d:]+\.\d{3}>/g, '')
    .split(KEPT_TAG)
    .map((part, index) => (index % 2 ? part.toLowerCase() : escapeCueText(unescape(part))))
    .join('')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .join('\n');
}

function toCue(from: string, to: string, text: string, lineIndex: number): Cue {
  const read = (time: string): number => {
    const [whole, hours = 0, minutes, seconds, fraction = 0] = WHOLE_TIME.exec(time.trim()) ?? [];
    if (!whole) throw new CueError(`Line ${lineIndex + 1} has a time that cannot be read.`);
    const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
    return Math.round((wholeSeconds + Number(`0.${fraction}`)) * 1000);
  };
  const [start, end] = [read(from), read(to)];
  if (end < start) throw new CueError(`The cue on line ${lineIndex + 1} ends before it starts.`);
  return { start, end, markup: toMarkup(text) };
}

/** A cue's own lines, out of all that lies between its timing and the next. */
function textOf(between: string[], isVtt: boolean, nextNumber: number | undefined): string {
  const paragraphs = between.join('\n').split(/\n{2,}/);
  if (nextNumber !== undefined) {
    // The line just above a timing names the next cue, if it stands alone or is the number due.
    const lines = (paragraphs.pop() ?? '').split('\n');
    const last = lines.at(-1) ?? '';
    const alone = lines.length === 1 && paragraphs.length > 0;
    if (alone ? isVtt || /^\d+\.?$/.test(last) : last === `${nextNumber}`) lines.pop();
    paragraphs.push(lines.join('\n'));
    // Some editors leave a blank line after every line, and so after the number too.
    while (paragraphs.at(-1)?.trim() === '') paragraphs.pop();
    if (!last && paragraphs.length > 1 && paragraphs.at(-1)?.trim() === `${nextNumber}`)
      paragraphs.pop();
  }
  const isAside = (paragraph: string, index: number): boolean =>
    isVtt && index > 0 && /^(NOTE|STYLE|REGION|WEBVTT)(\s|$)/.test(paragraph);
  return paragraphs.filter((paragraph, index) => !isAside(paragraph, index)).join('\n');
}

/** SRT and WebVTT, found by their timing lines alone: numbers and blank lines are not relied on. */
function readTimedLines(lines: string[]): Cue[] {
  const isVtt = lines.find(Boolean)?.startsWith('WEBVTT') ?? false;
  const timings = lines.flatMap((line, index) => {
    const [, from, to] = TIMING.exec(line) ?? [];
    if (from && to) return [{ index, from, to }];
    if (!LOOKS_LIKE_TIMING.test(line)) return [];
    throw new CueError(`Line ${index + 1} has a time that cannot be read.`);
  });
  return timings.map(({ index, from, to }, count) => {
    const next = timings[count + 1];
    const number = Number(lines[index - 1] || lines[index - 2]) || count + 1;
    const text = textOf(lines.slice(index + 1, next?.index), isVtt, next && number + 1);
    return toCue(from, to, text, index);
  });
}

function readSubStation(lines: string[]): Cue[] {
  let fields = 'layer,start,end,style,name,marginl,marginr,marginv,effect,text'.split(',');
  return lines.flatMap((line, index) => {
    const [, key = '', rest = ''] = /^(\w+)\s*:\s*(.*)$/.exec(line) ?? [];
    if (/^format$/i.test(key) && /\btext$/i.test(rest))
      fields = rest.toLowerCase().split(/\s*,\s*/);
    if (!/^dialogue$/i.test(key)) return [];
    const values = rest.split(',');
    const text = values
      .slice(fields.length - 1)
      .join(',')
      .replace(/\{[^{}]*\\p[1-9][^{}]*\}[^{]*/g, '')
      .replace(/\{[^{}]*\}/g, '')
      .replace(/\\n/gi, '\n')
      .replace(/\\h/g, ' ');
    const value = (name: string): string => values[fields.indexOf(name)] ?? '';
    return [toCue(value('start'), value('end'), text, index)];
  });
}

/** Reads SRT, WebVTT, ASS or SSA as people save them. */
export function readCues(text: string): Cue[] {
  const lines = text.split(/\r*\n|\r/).map((line) => line.trim());
  const isSubStation = lines.some((line) => /^\[(events|script info)\]$/i.test(line));
  return (isSubStation ? readSubStation(lines) : readTimedLines(lines))
    .filter((cue) => cue.markup && cue.end > cue.start)
    .sort((a, b) => a.start - b.start);
}

function timestamp(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, '0');
  return hours + new Date(ms).toISOString().slice(13, 23);
}

export function toWebVtt(cues: Cue[]): string {
  const blocks = cues.map(
    (cue) => `${timestamp(cue.start)} --> ${timestamp(cue.end)}\n${cue.markup}\n`,
  );
  return ['WEBVTT\n', ...blocks].join('\n');
}
