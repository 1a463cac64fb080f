import * as Y from 'yjs';
import { NOTES_EVENT, NOTES_TEXT, type NotesPush } from '../../shared/meeting/notes/documents';
import { fromBase64, toBase64 } from '../../shared/meeting/notes/encoding';
import type { Refusal } from '../../shared/protocol/socket';
import type { Session } from '../sync/session';

/** Keystrokes are gathered for this long between calls. */
const PAUSE_MS = 120;
const RETRY_MS = 2000;
/** Several edits share a call only up to this size, so that long offline work still fits. */
const MERGED_BYTES = 64 * 1024;
const WORTH_RETRYING = ['rate_limited', 'store_unavailable', 'unavailable'];

interface Listener {
  /** The server's notes have arrived, for the first time or again. */
  loaded(): void;
  /** An edit was turned down. Later ones build on it, so this replica is of no more use. */
  refused(error: Refusal['error']): void;
}

/** This page's copy of one meeting's notes. Edits made offline wait, and merge on reconnecting. */
export class NotesReplica {
  readonly doc = new Y.Doc();
  readonly text = this.doc.getText(NOTES_TEXT);
  private readonly meetingId: string;
  private readonly stops: (() => void)[];
  private unsent: Uint8Array[] = [];
  private held: string[] | undefined;
  private hasWritten = false;
  private applying = false;
  private sending = false;
  private closed = false;

  constructor(
    private readonly session: Session,
    private readonly listener: Listener,
  ) {
    this.meetingId = session.meetingId;
    this.stops = [
      session.on<NotesPush>(NOTES_EVENT, (push) => this.take(push)),
      session.connection.subscribe(() => void this.open()),
    ];
    this.doc.on('update', (update: Uint8Array, origin: unknown) => {
      if (origin === this) return;
      // Yjs tidies formats by itself after others' edits; a mere reader must not send that.
      this.hasWritten ||= !this.applying;
      if (!this.hasWritten) return;
      this.unsent.push(update);
      void this.send();
    });
    void this.open();
  }

  /** Others' edits would break off a word that is being composed, so they wait for its end. */
  hold(): void {
    this.held ??= [];
  }

  release(): void {
    const updates = this.held ?? [];
    this.held = undefined;
    this.take({ meetingId: this.meetingId, updates });
  }

  close(): void {
    this.closed = true;
    for (const stop of this.stops) stop();
    this.doc.destroy();
  }

  private get current(): boolean {
    return !this.closed && this.session.meetingId === this.meetingId;
  }

  private take({ meetingId, updates }: NotesPush): void {
    if (this.closed || meetingId !== this.meetingId) return;
    if (this.held) this.held = this.held.concat(updates);
    else {
      const applyAll = (): void => {
        for (const update of updates) Y.applyUpdate(this.doc, fromBase64(update), this);
      };
      this.applying = true;
      Y.transact(this.doc, applyAll, this, false);
      this.applying = false;
    }
  }

  private async open(): Promise<void> {
    if (!this.current || this.session.connection.get().state !== 'live') return;
    const answer = await this.session.ask<NotesPush>('notes.open', {});
    if (!this.current) return;
    if (answer.ok && answer.result) {
      this.take(answer.result);
      this.listener.loaded();
    } else if (!answer.ok && answer.error.code === 'rate_limited') {
      setTimeout(() => void this.open(), RETRY_MS);
    }
  }

  private nextBatch(): Uint8Array[] {
    let bytes = 0;
    const over = this.unsent.findIndex(({ length }) => (bytes += length) > MERGED_BYTES);
    return this.unsent.slice(0, over < 0 ? undefined : Math.max(over, 1));
  }

  private async send(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    while (this.current && this.unsent.length > 0) {
      const batch = this.nextBatch();
      const update = toBase64(Y.mergeUpdates(batch));
      const answer = await this.session.call('notes.edit', { update });
      if (answer.ok) this.unsent = this.unsent.slice(batch.length);
      else if (!WORTH_RETRYING.includes(answer.error.code)) {
        if (!this.closed) this.listener.refused(answer.error);
        return;
      }
      await new Promise((resume) => setTimeout(resume, answer.ok ? PAUSE_MS : RETRY_MS));
    }
    this.sending = false;
  }
}
