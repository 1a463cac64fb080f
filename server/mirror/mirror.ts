import type { Logger } from 'pino';
import { parseEvent } from '../../shared/meeting/apply';
import type { EventMeta, MeetingEvent } from '../../shared/meeting/feature';
import { eventTypes } from '../../shared/meeting/features';
import type { MadeChange } from '../../shared/meeting/meetingState';
import { meetingCreated, meetingEnded } from '../../shared/meeting/meetings/events';
import type { Change } from '../../shared/meeting/state';
import {
  documentsFetched,
  fetchDocuments,
  heartbeat,
  listMeetings,
  meetingsListed,
} from '../../shared/protocol/control';
import {
  envelopeSchema,
  EVENTS_PREFIX,
  REQUESTS_PREFIX,
  type Envelope,
} from '../../shared/protocol/envelope';
import type { Bus } from '../bus/bus';
import { SkippedMessages } from '../bus/skipped';
import { MirroredMeeting } from './mirroredMeeting';

export type { MirroredMeeting };

export interface MirrorWatcher {
  /** An event has been applied. A meeting heard from its start comes by this alone. */
  event?(
    meeting: MirroredMeeting,
    event: MeetingEvent,
    changes: MadeChange[],
    meta: EventMeta,
  ): void;
  /** The whole state has been fetched, first or again; events before it may have been missed. */
  loaded?(meeting: MirroredMeeting, changes: MadeChange[]): void;
  /** The meeting has ended. Its state is still whole. */
  dropped?(meeting: MirroredMeeting): void;
  /** Any well-formed message, after the mirror has taken it in. */
  message?(message: Envelope): void;
}

const ASK_AGAIN_MS = 2000;
/** Longer than a change of owner takes. */
const DOUBT_AFTER_MS = 10_000;
/** Ended meetings are remembered so that latecomers are told why, and stray events are ignored. */
const MAX_ENDED_REMEMBERED = 2000;

/** Follows the bus's events into a copy of every live meeting. */
export class Mirror {
  readonly skipped: SkippedMessages;
  /** Whether an engine has said which meetings there are. */
  listed = false;
  private readonly meetings = new Map<string, MirroredMeeting>();
  private readonly fetchingSince = new Map<string, number>();
  private readonly ended = new Set<string>();
  private readonly watchers = new Set<MirrorWatcher>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly log: Logger,
    private readonly nodeId: string,
    private readonly isStoredAsEnded: (meetingId: string) => Promise<boolean>,
  ) {
    this.skipped = new SkippedMessages(log);
  }

  async start(): Promise<void> {
    await this.bus.subscribe(EVENTS_PREFIX, (_channel, message) => this.hear(message));
    this.bus.onReconnect(() => {
      this.askForList();
      // A lost passing event, such as the end of someone's talking, leaves no gap to notice.
      for (const { id, foreign } of this.all()) if (!foreign) this.fetch(id);
    });
    this.askForList();
    this.timer = setInterval(() => {
      if (!this.listed) this.askForList();
      this.dropSilentlyEnded();
    }, ASK_AGAIN_MS);
  }

  close(): void {
    clearInterval(this.timer);
    this.watchers.clear();
  }

  get(meetingId: string): MirroredMeeting | undefined {
    return this.meetings.get(meetingId);
  }

  all(): Iterable<MirroredMeeting> {
    return this.meetings.values();
  }

  hasEnded(meetingId: string): boolean {
    return this.ended.has(meetingId);
  }

  /** Whether the meeting is known to exist, but its state has been missed and is on its way. */
  isFetching(meetingId: string): boolean {
    return this.fetchingSince.has(meetingId);
  }

  /** Returns the function that stops watching. */
  watch(watcher: MirrorWatcher): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** Starts to mirror a meeting of someone else's engine. */
  addForeign(meetingId: string): MirroredMeeting {
    const meeting = new MirroredMeeting(meetingId, true);
    this.ended.delete(meetingId);
    this.meetings.set(meetingId, meeting);
    return meeting;
  }

  /** Applies an event and tells the watchers. `seq` is left out where no engine gave one. */
  applyEvent(meeting: MirroredMeeting, event: MeetingEvent, time: number, seq?: number): void {
    const next = eventTypes.get(event.name)?.passing ? meeting.seq : meeting.seq + 1;
    const meta = { meetingId: meeting.id, time, seq: seq ?? next };
    const changes = meeting.apply(event, meta);
    this.tell((watcher) => watcher.event?.(meeting, event, changes, meta));
  }

  /** Changes documents of someone else's meeting where no event says so. */
  amend(meeting: MirroredMeeting, changes: Change[]): void {
    const made = meeting.state.commit(changes);
    this.tell((watcher) => watcher.loaded?.(meeting, made));
  }

  drop(meetingId: string): void {
    const meeting = this.meetings.get(meetingId);
    this.meetings.delete(meetingId);
    this.fetchingSince.delete(meetingId);
    this.ended.add(meetingId);
    for (const oldest of this.ended) {
      if (this.ended.size <= MAX_ENDED_REMEMBERED) break;
      this.ended.delete(oldest);
    }
    if (meeting) this.tell((watcher) => watcher.dropped?.(meeting));
  }

  private tell(notify: (watcher: MirrorWatcher) => void): void {
    for (const watcher of this.watchers) {
      try {
        notify(watcher);
      } catch (error) {
        this.log.error({ err: error }, 'A watcher of the mirror failed');
      }
    }
  }

  askForList(): void {
    this.listed = false;
    const request = listMeetings.create({ mirror_id: this.nodeId });
    this.bus.publish(REQUESTS_PREFIX + listMeetings.channel, request);
  }

  /** Heartbeats name an ended meeting only for a while, and only while its last owner lives. */
  private dropSilentlyEnded(): void {
    const now = performance.now();
    for (const meeting of this.all()) {
      if (meeting.foreign || now - meeting.confirmedAt < DOUBT_AFTER_MS) continue;
      meeting.confirmedAt = now;
      this.isStoredAsEnded(meeting.id).then(
        (ended) => ended && this.drop(meeting.id),
        (error: unknown) => this.log.debug({ err: error }, 'The store is away'),
      );
    }
  }

  private fetch(meetingId: string): void {
    const now = performance.now();
    const askedAt = this.fetchingSince.get(meetingId) ?? -Infinity;
    if (this.ended.has(meetingId) || now - askedAt < ASK_AGAIN_MS) return;
    this.fetchingSince.set(meetingId, now);
    const request = fetchDocuments.create({ meeting_id: meetingId, mirror_id: this.nodeId });
    this.bus.publish(REQUESTS_PREFIX + fetchDocuments.channel, request);
  }

  private hear(raw: unknown): void {
    const message = envelopeSchema.safeParse(raw).data;
    if (!message) return this.skipped.note('event', 'malformed');
    const { epoch } = message.header;
    const meetingId = message.payload.meeting_id;
    // An owner that has been replaced is heard by nobody, not even by those who asked it.
    if (epoch !== undefined && epoch < (this.meetings.get(String(meetingId))?.epoch ?? 0)) return;
    try {
      if (epoch !== undefined && typeof meetingId === 'string')
        this.follow(meetingId, epoch, message);
      else this.checkProgress(message);
    } catch (error) {
      this.log.debug({ err: error }, 'A bus message could not be applied');
      this.skipped.note(message.header.name, 'malformed');
    }
    this.tell((watcher) => watcher.message?.(message));
  }

  private checkProgress(message: Envelope): void {
    const list = meetingsListed.read(message);
    if (list) this.listed = true;
    for (const { meetingID } of list?.engine_id ? list.meetings : []) {
      if (!this.meetings.has(meetingID)) this.fetch(meetingID);
    }
    const beat = heartbeat.read(message);
    for (const { id, seq, epoch } of beat?.meetings ?? []) {
      const meeting = this.meetings.get(id);
      if (meeting) meeting.confirmedAt = performance.now();
      const behind =
        !meeting || epoch > meeting.epoch || (epoch === meeting.epoch && seq > meeting.seq);
      if (behind || this.isFetching(id)) this.fetch(id);
    }
    for (const id of beat?.recently_ended ?? []) {
      if (this.meetings.has(id) || this.isFetching(id)) this.drop(id);
    }
  }

  /** Takes in a message from Lectern's engine, whose numbers show when one has been lost. */
  private follow(meetingId: string, epoch: number, message: Envelope): void {
    const { name, seq, after, current_time: time = Date.now() } = message.header;
    let meeting = this.meetings.get(meetingId);
    if (this.ended.has(meetingId)) return;
    const type = eventTypes.get(name);
    if (type === meetingEnded && seq === undefined) return this.drop(meetingId);

    const fetched = documentsFetched.read(message);
    if (fetched) {
      const lead = meeting?.epoch === epoch ? meeting.seq - fetched.seq : -1;
      const asked = this.fetchingSince.delete(meetingId);
      if (lead > 0 || (lead === 0 && !asked)) return;
      meeting = this.adopt(meetingId, epoch);
      meeting.seq = fetched.seq;
      const [loaded, changes] = [meeting, meeting.replace(fetched.documents)];
      if (lead === 0 && changes.length === 0) return;
      return this.tell((watcher) => watcher.loaded?.(loaded, changes));
    }

    if (!meeting && seq === 1 && type === meetingCreated) meeting = this.adopt(meetingId, epoch);
    const previous = seq === undefined ? (after ?? 0) : seq - 1;
    if (!meeting || epoch > meeting.epoch || previous > meeting.seq) return this.fetch(meetingId);
    if (previous < meeting.seq || (seq === undefined && !type?.passing)) return;
    const event = parseEvent(name, message.payload);
    // A lasting event that is skipped leaves a gap, which the next message finds and mends.
    if (typeof event === 'string') this.skipped.note(name, event);
    else this.applyEvent(meeting, event, time, seq ?? previous);
  }

  private adopt(meetingId: string, epoch: number): MirroredMeeting {
    const meeting = this.meetings.get(meetingId) ?? new MirroredMeeting(meetingId, false);
    meeting.epoch = epoch;
    this.meetings.set(meetingId, meeting);
    return meeting;
  }
}
