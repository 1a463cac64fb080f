import { PUBLIC_CONVERSATION } from '../../shared/meeting/chat/documents';
import { momentOf, spansOf } from '../../shared/meeting/recordings/documents';
import type { State } from '../../shared/meeting/state';
import { escapeCueText, type Cue } from '../../shared/recordings/cues';
import type { Words } from '../../shared/recordings/format';

// Chat and captions are taken from the meeting's last state and not from its events. The journal
// keeps them through a crash, and a message that is deleted, even in a pause, was never written.

/** A finished line stays up this long, to be read. */
const CAPTION_LINGERS_MS = 3000;

export function recordedChat(state: State): Words['chat'] {
  const spans = spansOf(state);
  const lines = [...state.where('chat', PUBLIC_CONVERSATION).values()]
    .filter((line) => !line.deletedBy && line.kind !== 'cleared')
    .sort((a, b) => a.position - b.position)
    .flatMap((line) => {
      const at = momentOf(spans, line.time);
      return at === undefined ? [] : [{ at, line }];
    });
  const kept = new Set(lines.map(({ line }) => line.id));
  return lines.map(({ at, line: { quote, ...line } }) => ({
    at,
    line: { ...line, seqs: [], ...(quote && kept.has(quote.id) && { quote }) },
  }));
}

/** The lines that were spoken wholly while recording, and the language of most of them. */
export function recordedCaptions(state: State): { cues: Cue[]; lang: string } {
  const spans = spansOf(state);
  const counts = new Map<string, number>();
  const cues: Cue[] = [];
  for (const { startedAt, endedAt, speaker, text, language } of state.all('captions')) {
    const [start, end] = [momentOf(spans, startedAt), momentOf(spans, endedAt)];
    if (start === undefined || end === undefined || end - start < endedAt - startedAt) continue;
    const markup = escapeCueText(speaker ? `${speaker}: ${text}` : text);
    cues.push({ start, end: end + CAPTION_LINGERS_MS, markup });
    if (language) counts.set(language, (counts.get(language) ?? 0) + 1);
  }
  const [lang = 'und'] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  return { cues: cues.sort((a, b) => a.start - b.start), lang };
}
