import { apply, parseEvent } from './apply';
import { followUpsOf } from './decide';
import type { MeetingEvent, Occasion } from './feature';
import { eventTypes } from './features';
import { MeetingState, type MadeChange } from './meetingState';

/** An event that has taken effect. A passing one has the `seq` of the last lasting one. */
export interface Entry {
  event: MeetingEvent;
  lasting: boolean;
  seq: number;
  changes: MadeChange[];
  /** The `seq` of each earlier event whose words this one takes back. */
  erases: number[];
}

/** A meeting's state together with the numbering of its events. It does no input or output. */
export class Ledger {
  constructor(
    readonly meetingId: string,
    readonly state = new MeetingState(),
    public seq = 0,
  ) {}

  /** Applies one event, read through its schema as every mirror will read it. */
  enter({ name, payload }: MeetingEvent, time: number): Entry {
    const event = parseEvent(name, payload);
    if (typeof event === 'string') throw new Error(`The event ${name} is ${event}.`);
    const type = eventTypes.get(event.name);
    const lasting = !type?.passing;
    const seq = lasting ? this.seq + 1 : this.seq;
    const erases = type?.erases?.(this.state, event.payload) ?? [];
    const changes = this.state.commit(
      apply(this.state, event, { meetingId: this.meetingId, time, seq }),
    );
    this.seq = seq;
    return { event, lasting, seq, changes, erases };
  }

  /** Applies events, then whatever follows from them, yielding each as it takes effect. */
  *enterWithFollowUps(events: MeetingEvent[], occasion: Occasion): Iterable<Entry> {
    const entries: Entry[] = [];
    for (const event of events) {
      const entry = this.enter(event, occasion.now);
      entries.push(entry);
      yield entry;
    }
    for (const { event } of entries) {
      for (const rule of followUpsOf(event)) {
        yield* this.enterWithFollowUps(rule(this.state, occasion), occasion);
      }
    }
  }
}
