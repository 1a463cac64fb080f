import type { Tile, TileSize } from '../../shared/meeting/media/signalling';

/** How much video has given way to a poor link, from none to all of it. */
export const STRAINS = ['none', 'smallCameras', 'noCameras', 'noVideo'] as const;
export type Strain = (typeof STRAINS)[number];

export const SAMPLE_MS = 2000;
const WEAK_LOSS = 0.03;
const POOR_LOSS = 0.12;
const SLOW_ROUND_TRIP_SECONDS = 0.8;
/** Fewer packets than this say nothing about a link. */
const MIN_PACKETS = 40;
/** Video comes back one step at a time, after this many better samples in a row. */
const SAMPLES_TO_RECOVER = 5;

export interface Sample {
  /** From 0 to 1. */
  incomingLoss: number;
  outgoingLoss: number;
  roundTripSeconds: number;
}

export function sizeUnder(strain: Strain, { source, size }: Tile): TileSize {
  if (strain === 'noVideo') return 'none';
  if (source === 'screen' || strain === 'none' || size === 'none') return size;
  return strain === 'smallCameras' ? 'small' : 'none';
}

/** Takes video away quickly when packets are lost, and gives it back slowly. */
export class StrainGauge {
  private level = 0;
  private betterSamples = 0;

  take({ incomingLoss, outgoingLoss, roundTripSeconds }: Sample): Strain {
    const isWeak =
      Math.max(incomingLoss, outgoingLoss) >= WEAK_LOSS ||
      roundTripSeconds >= SLOW_ROUND_TRIP_SECONDS;
    const called = incomingLoss >= POOR_LOSS ? this.level + 1 : Number(isWeak);
    this.betterSamples = called < this.level ? this.betterSamples + 1 : 0;
    if (called > this.level) this.level = Math.min(called, STRAINS.length - 1);
    if (this.betterSamples >= SAMPLES_TO_RECOVER) {
      this.level -= 1;
      this.betterSamples = 0;
    }
    return STRAINS[this.level] ?? 'none';
  }
}

interface Stat {
  id: string;
  type: string;
  packetsReceived?: number;
  packetsLost?: number;
  nackCount?: number;
  fractionLost?: number;
  nominated?: boolean;
  currentRoundTripTime?: number;
}

/** Turns the running totals of some connections into what happened since they were last read. */
export class Sampler {
  private readonly totals = new WeakMap<RTCPeerConnection, Map<string, Stat>>();

  async sample(connections: RTCPeerConnection[]): Promise<Sample> {
    const sample = { incomingLoss: 0, outgoingLoss: 0, roundTripSeconds: 0 };
    let [received, lost] = [0, 0];
    for (const connection of connections) {
      const before = this.totals.get(connection);
      const now = new Map<string, Stat>();
      (await connection.getStats().catch(() => undefined))?.forEach((stat: Stat) =>
        now.set(stat.id, stat),
      );
      this.totals.set(connection, now);
      for (const stat of now.values()) {
        const growth = (field: 'packetsReceived' | 'packetsLost' | 'nackCount'): number =>
          Math.max(0, (stat[field] ?? 0) - (before?.get(stat.id)?.[field] ?? 0));
        if (stat.type === 'inbound-rtp') {
          received += growth('packetsReceived');
          // A packet that was resent in time does not count as lost, but had to be asked for.
          lost += Math.max(growth('packetsLost'), growth('nackCount'));
        }
        sample.outgoingLoss = Math.max(sample.outgoingLoss, stat.fractionLost ?? 0);
        const roundTrip = (stat.nominated && stat.currentRoundTripTime) || 0;
        sample.roundTripSeconds = Math.max(sample.roundTripSeconds, roundTrip);
      }
    }
    return { ...sample, incomingLoss: received < MIN_PACKETS ? 0 : lost / (received + lost) };
  }
}
