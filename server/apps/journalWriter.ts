import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Change } from '../../shared/meeting/state';
import type { JournalRecord, Store } from '../store/store';

/** Something to do once it, and everything queued before it, is safely stored. */
export interface Commit {
  record?: JournalRecord;
  overwrites?: Change[];
  then(): void;
}

/** A write that takes longer than this means that the store is away. */
const STALLED_AFTER_MS = 4000;
const RETRY_MS = 250;

export const OVERWRITTEN_TABLE = 'overwritten';

/** Stores one meeting's records in order, many to a write, and only then lets them be published. */
export class JournalWriter {
  private queue: Commit[] = [];
  private writing: Promise<void> | undefined;
  private writeStartedAt: number | undefined;
  private failing = false;
  private stopped = false;

  constructor(
    private readonly meetingId: string,
    private readonly store: Store,
    private readonly log: Logger,
    private readonly onFenced: () => void,
  ) {}

  get stalled(): boolean {
    const startedAt = this.writeStartedAt ?? Infinity;
    return this.failing || performance.now() - startedAt > STALLED_AFTER_MS;
  }

  get queueLength(): number {
    return this.queue.length;
  }

  add(commit: Commit): void {
    if (this.stopped) return;
    if (!this.writing && !commit.record && !commit.overwrites?.length) return commit.then();
    this.queue.push(commit);
    this.writing ??= this.writeAll();
  }

  /** Resolves when all that is queued has been stored, or given up by `stop`. */
  async drained(): Promise<void> {
    await this.writing;
  }

  stop(): void {
    this.stopped = true;
    this.queue = [];
  }

  private async writeAll(): Promise<void> {
    while (this.queue.length > 0) {
      // Waiting one turn gathers everything that the sockets have ready into this write.
      await new Promise(setImmediate);
      const batch = this.queue;
      this.queue = [];
      if (await this.writeUntilDone(batch)) for (const commit of batch) commit.then();
    }
    this.writing = undefined;
  }

  // The state in memory already holds these records, so the only ways out are success or fencing.
  private async writeUntilDone(batch: Commit[]): Promise<boolean> {
    while (!this.stopped) {
      this.writeStartedAt = performance.now();
      try {
        const outcome = await this.write(batch);
        this.failing = false;
        if (outcome === 'written') return !this.stopped;
        this.stop();
        this.onFenced();
      } catch (error) {
        if (!this.failing) this.log.error({ err: error }, 'The journal cannot be written');
        this.failing = true;
        await delay(RETRY_MS);
      } finally {
        this.writeStartedAt = undefined;
      }
    }
    return false;
  }

  private async write(batch: Commit[]): Promise<'written' | 'fenced'> {
    const table = this.store.table<Change>(OVERWRITTEN_TABLE);
    const latest = new Map<string, Change>();
    for (const { collection, id, document } of batch.flatMap(
      ({ overwrites }) => overwrites ?? [],
    )) {
      latest.set(`${this.meetingId}/${collection}/${id}`, { collection, id, document });
    }
    // A crash between the steps must leave a document too many, never one too few.
    for (const [key, change] of latest) if (change.document) await table.put(key, change);
    const records = batch.flatMap(({ record }) => record ?? []);
    const outcome = records.length > 0 ? await this.store.meetings.append(records) : 'written';
    if (outcome === 'fenced') return outcome;
    for (const [key, change] of latest) if (!change.document) await table.remove(key);
    return outcome;
  }
}
