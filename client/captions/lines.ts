import type {
  CaptionDocument,
  CaptionDraftDocument,
} from '../../shared/meeting/captions/documents';
import type { Session } from '../sync/session';

export const inOrder = (lines: readonly CaptionDocument[]): CaptionDocument[] =>
  [...lines].sort((a, b) => Number(a.id) - Number(b.id));

export const withSpeaker = ({ speaker, text }: CaptionDraftDocument): string =>
  speaker ? `${speaker}: ${text}` : text;

export function clockTime(time: number, language: string): string {
  return new Date(time).toLocaleTimeString(language, { timeStyle: 'medium' });
}

/** The whole transcript, or undefined if a part of it was refused. */
export async function fetchTranscript(session: Session): Promise<CaptionDocument[] | undefined> {
  let transcript: CaptionDocument[] = [];
  for (;;) {
    const before = transcript[0] && Number(transcript[0].id);
    const answer = await session.call('captions.history', { before });
    if (!answer.ok) return undefined;
    if (!answer.result?.lines.length) return transcript;
    transcript = answer.result.lines.concat(transcript);
  }
}
