import type { Logger } from 'pino';
import { Ledger } from '../../shared/meeting/ledger';
import type { Creation } from '../../shared/meeting/meetings/settings';
import { single } from '../../shared/meeting/state';
import {
  heartbeat,
  keepAlive,
  keptAlive,
  listMeetings,
  meetingsListed,
} from '../../shared/protocol/control';
import {
  envelope,
  envelopeSchema,
  EVENTS_PREFIX,
  REQUESTS_PREFIX,
  type Envelope,
} from '../../shared/protocol/envelope';
import { refuse, type Answer } from '../../shared/protocol/socket';
import type { Bus } from '../bus/bus';
import { SkippedMessages } from '../bus/skipped';
import type { MeetingEntry, Store } from '../store/store';
import { loadMeeting, Unsaved, type LoadedMeeting } from './checkpoints';
import { HostedMeeting } from './hostedMeeting';
import { serveRequest } from './requestHandler';

const TICK_MS = 1000;
const LEASE_MS = 6000;
/** How long heartbeats keep naming an ended meeting, for mirrors that missed its end. */
const ENDED_MEMORY_MS = 120_000;

export interface EngineOptions {
  bus: Bus;
  store: Store;
  log: Logger;
  nodeId: string;
}

/** Owns some of the live meetings, and serves the bus's requests for them. */
export class Engine {
  readonly skipped: SkippedMessages;
  private readonly meetings = new Map<string, HostedMeeting>();
  private readonly opening = new Map<string, Promise<unknown>>();
  private readonly endedAt = new Map<string, number>();
  private readonly closing = new Set<Promise<void>>();
  private readonly startedAt = Date.now();
  private timer: NodeJS.Timeout | undefined;
  private claiming: Promise<void> | undefined;
  private closed = false;

  private constructor(private readonly options: EngineOptions) {
    this.skipped = new SkippedMessages(options.log);
  }

  static async start(options: EngineOptions): Promise<Engine> {
    const engine = new Engine(options);
    await engine.claimMeetings();
    await options.bus.subscribe(REQUESTS_PREFIX, (_channel, message) => engine.hear(message));
    engine.timer = setInterval(() => engine.tick(), TICK_MS);
    return engine;
  }

  owns(meetingId: string): boolean {
    return this.meetings.has(meetingId);
  }

  /** Makes a meeting on this node. Repeating it for the same id changes nothing. */
  async create(id: string, creation: Creation): Promise<Answer> {
    const { store } = this.options;
    const entry = { id, rootId: creation.settings?.parentId ?? id, endedAt: null };
    try {
      await this.open(entry, async () => {
        if (await store.meetings.find(id)) return loadMeeting(store, id);
        await store.meetings.register(entry);
        return { ledger: new Ledger(id), epoch: 0, unsaved: new Unsaved() };
      });
    } catch (error) {
      this.options.log.error({ err: error }, 'A meeting could not be created');
      return refuse('store_unavailable');
    }
    const meeting = this.meetings.get(id);
    if (!meeting) return refuse('unavailable');
    const answer = meeting.act({ method: 'meetings.create', params: creation });
    if (answer.ok) await meeting.writer.drained();
    return answer;
  }

  async close(): Promise<void> {
    const { bus, nodeId } = this.options;
    this.closed = true;
    clearInterval(this.timer);
    await this.claiming;
    const meetings = [...this.meetings.values()];
    this.meetings.clear();
    await Promise.all([...meetings.map((meeting) => meeting.close()), ...this.closing]);
    await Promise.all(meetings.map(({ rootId }) => bus.releaseLease(`meeting:${rootId}`, nodeId)));
  }

  private hear(raw: unknown): void {
    const message = envelopeSchema.safeParse(raw).data;
    if (this.closed) return;
    if (!message) return this.skipped.note('request', 'malformed');
    const alive = keepAlive.read(message);
    if (alive) return this.publish(keptAlive.channel, keptAlive.create(alive));
    if (listMeetings.read(message)) return this.sendList();
    const meeting = this.meetings.get(String(message.payload.meeting_id));
    if (meeting && !serveRequest(meeting, message))
      this.skipped.note(message.header.name, 'unknown');
  }

  private publish(channel: string, message: Envelope): void {
    this.options.bus.publish(EVENTS_PREFIX + channel, message);
  }

  private sendList(): void {
    const meetings = [...this.meetings.values()]
      .flatMap(({ state }) => single(state, 'meetings') ?? [])
      .map((meeting) => ({
        meetingID: meeting.id,
        meetingName: meeting.name,
        recorded: meeting.record,
        voiceBridge: meeting.voiceBridge,
        duration: meeting.durationMinutes,
      }));
    const list = meetingsListed.create({ engine_id: this.options.nodeId, meetings });
    this.publish(meetingsListed.channel, list);
  }

  private tick(): void {
    const now = Date.now();
    for (const meeting of this.meetings.values()) meeting.tick();
    for (const [id, at] of this.endedAt) if (now - at > ENDED_MEMORY_MS) this.endedAt.delete(id);
    const meetings = [...this.meetings.values()]
      .filter(({ publishedSeq }) => publishedSeq > 0)
      .map(({ id, publishedSeq, epoch }) => ({ id, seq: publishedSeq, epoch }));
    const beat = heartbeat.create({
      started_on: this.startedAt,
      timestamp: now,
      engine_id: this.options.nodeId,
      meetings,
      recently_ended: [...this.endedAt.keys()],
    });
    this.publish(heartbeat.channel, beat);
    this.claiming ??= this.claimMeetings()
      .catch((error: unknown) => this.options.log.debug({ err: error }, 'Leases were not renewed'))
      .finally(() => (this.claiming = undefined));
  }

  /** Renews this node's leases, and takes over every live meeting that has no owner. */
  private async claimMeetings(): Promise<void> {
    const { store, log } = this.options;
    await Promise.all([...this.meetings.values()].map(({ rootId }) => this.holdLease(rootId)));
    for (const entry of await store.meetings.list('live')) {
      await this.open(entry, () => loadMeeting(store, entry.id)).catch((error: unknown) =>
        log.error({ err: error, meetingId: entry.id }, 'A meeting could not be loaded'),
      );
    }
  }

  private holdLease(rootId: string): Promise<boolean> {
    return this.options.bus.holdLease(`meeting:${rootId}`, this.options.nodeId, LEASE_MS);
  }

  private async open(entry: MeetingEntry, load: () => Promise<LoadedMeeting>): Promise<void> {
    const { id, rootId } = entry;
    if (this.meetings.has(id) || this.endedAt.has(id)) return;
    const take = async (): Promise<void> => {
      if (!(await this.holdLease(rootId))) return;
      const meeting = new HostedMeeting(await load(), rootId, {
        ...this.options,
        onEnded: (ended) => this.retire(ended),
        onFenced: () => this.meetings.delete(id),
      });
      this.meetings.set(id, meeting);
      if (meeting.ended) this.retire(meeting);
    };
    if (!this.opening.has(id))
      this.opening.set(
        id,
        take().finally(() => this.opening.delete(id)),
      );
    await this.opening.get(id);
  }

  private retire(meeting: HostedMeeting): void {
    const { store, log } = this.options;
    this.meetings.delete(meeting.id);
    this.endedAt.set(meeting.id, Date.now());
    for (const name of ['disconnect_all_users_message', 'meeting_destroyed_event']) {
      meeting.publish('meeting', envelope(name, {}));
    }
    const closed: Promise<void> = meeting
      .close()
      .then(() => store.meetings.markEnded(meeting.id, Date.now()))
      .catch((error: unknown) => log.warn({ err: error }, 'A meeting was not marked as ended'))
      .finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }
}
