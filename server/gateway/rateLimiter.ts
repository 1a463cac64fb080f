import type { Rate } from '../../shared/meeting/feature';

/** Token buckets by key. */
export class RateLimiter {
  /** When each bucket will be full again, which is all that there is to know of it. */
  private readonly fullAt = new Map<string, number>();

  allows(key: string, { perSecond, burst }: Rate, now = performance.now()): boolean {
    const costMs = 1000 / perSecond;
    const fullAt = Math.max(now, this.fullAt.get(key) ?? 0) + costMs;
    if (fullAt - now > burst * costMs + 0.001) return false;
    this.fullAt.set(key, fullAt);
    return true;
  }

  forgetFullBuckets(now = performance.now()): void {
    for (const [key, fullAt] of this.fullAt) if (fullAt <= now) this.fullAt.delete(key);
  }
}
