import type { Logger } from 'pino';

const MAX_NAMES_LOGGED = 200;

/** Counts bus messages that cannot be used, and logs each kind once. */
export class SkippedMessages {
  count = 0;
  private readonly logged = new Set<string>();

  constructor(private readonly log: Logger) {}

  note(name: string, why: 'unknown' | 'malformed'): void {
    this.count += 1;
    const kind = `${why} ${name.slice(0, 80)}`;
    if (this.logged.has(kind) || this.logged.size >= MAX_NAMES_LOGGED) return;
    this.logged.add(kind);
    this.log[why === 'unknown' ? 'info' : 'warn'](`Skipping bus messages: ${kind}`);
  }
}
