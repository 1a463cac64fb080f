import { sequenceDistance } from '../rtp';
import type { ReceptionReport } from './rtcp';

/** A longer gap is an outage, which a key frame mends sooner than resending would. */
const MAX_MISSING = 200;
const MAX_REQUESTS_PER_PACKET = 5;

/** Counts what arrives from a sender, and remembers what did not. */
export class Reception {
  /** Counts on past the wrap of the sequence number. */
  private highest: number | undefined;
  private lost = 0;
  private reported = { highest: 0, lost: 0 };
  /** How often each missing packet has been asked for. */
  private readonly missing = new Map<number, number>();

  /** Notes a packet, and returns those that it shows to be missing. */
  note(sequence: number): number[] {
    if (this.highest === undefined) {
      this.highest = this.reported.highest = sequence;
      return [];
    }
    const ahead = sequenceDistance(sequence, this.highest);
    if (ahead <= 0) {
      this.missing.delete(sequence);
      return [];
    }
    this.highest += ahead;
    // A resent packet still counts as lost, or the sender would never learn to slow down.
    this.lost += ahead - 1;
    if (ahead === 1 || this.missing.size + ahead > MAX_MISSING) return [];
    const gap = Array.from({ length: ahead - 1 }, (_, back) => (sequence - back - 1) & 0xffff);
    for (const each of gap) this.missing.set(each, 1);
    return gap;
  }

  /** The packets that are worth asking for once more. */
  stillMissing(): number[] {
    for (const [sequence, requests] of this.missing) {
      if (requests < MAX_REQUESTS_PER_PACKET) this.missing.set(sequence, requests + 1);
      else this.missing.delete(sequence);
    }
    return [...this.missing.keys()];
  }

  report(): ReceptionReport | undefined {
    const { highest, lost, reported } = this;
    if (highest === undefined) return undefined;
    this.reported = { highest, lost };
    const lostShare = (lost - reported.lost) / Math.max(1, highest - reported.highest);
    return { lostShare, lost, highestSequence: highest };
  }
}
