import type { JournalRecord, MeetingStore } from './store';

const PAGE_RECORDS = 1000;

export function holdsEventsAfter({ seq, events }: JournalRecord, afterSeq: number): boolean {
  return seq > afterSeq || seq + events.length - 1 > afterSeq;
}

/** All of a meeting's records that hold events after `afterSeq`, read a page at a time. */
export async function* readJournal(
  meetings: MeetingStore,
  meetingId: string,
  afterSeq: number,
): AsyncGenerator<JournalRecord> {
  for (;;) {
    const page = await meetings.read(meetingId, afterSeq, PAGE_RECORDS);
    yield* page;
    const last = page.at(-1);
    if (!last || page.length < PAGE_RECORDS) return;
    afterSeq = last.seq + Math.max(last.events.length - 1, 0);
  }
}
