export type BusListener = (channel: string, message: unknown) => void;

/**
 * Publish and subscribe, as Redis does it: a publisher's messages arrive in order, later than the
 * call that sent them, and are lost while the link is down. Listeners must not change a message.
 */
export interface Bus {
  /** Sends a JSON value. Never throws or waits. */
  publish(channel: string, message: object): void;
  /** Hears every channel that starts with `prefix`. Text that is not JSON arrives as undefined. */
  subscribe(prefix: string, listener: BusListener): Promise<void>;
  /** Called when a broken link is whole again, so messages may have been missed. */
  onReconnect(listener: () => void): void;
  /**
   * Takes or renews a lease that lapses after `ttlMs`. False if another holder has it; rejects
   * while the link is down.
   */
  holdLease(name: string, holder: string, ttlMs: number): Promise<boolean>;
  releaseLease(name: string, holder: string): Promise<void>;
  readonly connected: boolean;
  close(): Promise<void>;
}
