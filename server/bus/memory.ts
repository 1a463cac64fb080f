import type { Bus, BusListener } from './bus';

/** The bus of a single process. Messages are handed over as they are, without a copy. */
export class MemoryBus implements Bus {
  private subscriptions: { prefix: string; listener: BusListener }[] = [];
  private queue: { channel: string; message: object }[] = [];
  private readonly leases = new Map<string, { holder: string; expiresAt: number }>();
  private closed = false;

  /** `onError` hears of a listener that threw; the other listeners still get the message. */
  constructor(private readonly onError: (error: unknown) => void = console.error) {}

  get connected(): boolean {
    return !this.closed;
  }

  publish(channel: string, message: object): void {
    if (this.closed) return;
    if (this.queue.push({ channel, message }) === 1) queueMicrotask(() => this.deliver());
  }

  async subscribe(prefix: string, listener: BusListener): Promise<void> {
    this.subscriptions = [...this.subscriptions, { prefix, listener }];
  }

  onReconnect(): void {}

  async holdLease(name: string, holder: string, ttlMs: number): Promise<boolean> {
    const now = performance.now();
    const lease = this.leases.get(name);
    if (lease && lease.holder !== holder && lease.expiresAt > now) return false;
    this.leases.set(name, { holder, expiresAt: now + ttlMs });
    return true;
  }

  async releaseLease(name: string, holder: string): Promise<void> {
    if (this.leases.get(name)?.holder === holder) this.leases.delete(name);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.subscriptions = [];
  }

  private deliver(): void {
    const batch = this.queue;
    this.queue = [];
    for (const { channel, message } of batch) {
      for (const { prefix, listener } of this.subscriptions) {
        if (!channel.startsWith(prefix)) continue;
        try {
          listener(channel, message);
        } catch (error) {
          this.onError(error);
        }
      }
    }
  }
}
