import { MAX_CAPTION_LENGTH, type CaptionSource } from '../../shared/meeting/captions/documents';
import type { Answer } from '../../shared/protocol/socket';
import type { Session } from '../sync/session';

const DRAFT_EVERY_MS = 150;

interface Origin {
  source: CaptionSource;
  speaker?: string;
  language?: string;
}

const PIECE = new RegExp(
  `[^]{1,${MAX_CAPTION_LENGTH / 2}}(?=\\s|$)|[^]{1,${MAX_CAPTION_LENGTH / 2}}`,
  'gu',
);

/** Sends one person's words: drafts at a steady pace, and finished lines reliably. */
export class CaptionWriter {
  private waiting: (Origin & { text: string }) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly session: Session) {}

  draft(text: string, origin: Origin): void {
    this.waiting = { ...origin, text: text.slice(-MAX_CAPTION_LENGTH) };
    if (this.timer === undefined) this.sendDraft();
  }

  /** A long passage becomes several lines, cut between words where it has any. */
  async finish(text: string, origin: Origin): Promise<Answer> {
    this.waiting = undefined;
    const pieces = (text.match(PIECE) ?? []).filter((piece) => piece.trim() !== '');
    const answers = await Promise.all(
      pieces.map((piece) => this.session.call('captions.add', { ...origin, text: piece })),
    );
    return answers.find(({ ok }) => !ok) ?? { ok: true };
  }

  private sendDraft(): void {
    this.timer = undefined;
    if (!this.waiting) return;
    this.session.send('captions.draft', this.waiting);
    this.waiting = undefined;
    this.timer = setTimeout(() => this.sendDraft(), DRAFT_EVERY_MS);
  }
}
