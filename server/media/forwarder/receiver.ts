import { Audio, Video } from 'node-datachannel';
import { slotKind, VOICES } from '../../../shared/meeting/media/signalling';
import { PAYLOAD_TYPES } from '../sdp';
import { Peer, sendOn } from './peer';
import { Slot } from './slot';
import type { Source } from './source';

const FIRST_SSRC = 1000;
const REPORT_INTERVAL_MS = 1500;

function describeSlot(index: number): Audio | Video {
  if (slotKind(index) === 'video') {
    const video = new Video(String(index), 'SendOnly');
    video.addVP8Codec(PAYLOAD_TYPES.video);
    return video;
  }
  const audio = new Audio(String(index), 'SendOnly');
  audio.addOpusCodec(PAYLOAD_TYPES.audio, 'minptime=10;useinbandfec=1;stereo=1;sprop-stereo=1');
  return audio;
}

export class Receiver extends Peer {
  private readonly slots: Slot[] = [];
  private sources: (Source | undefined)[] = [];
  /** How many slots the client has agreed to. An offer is open while there are more. */
  private answered = 0;
  private reportedAt = 0;

  route(sources: (Source | undefined)[]): void {
    this.sources = sources;
    if (this.answered === this.slots.length && sources.length > this.slots.length) {
      while (this.slots.length < sources.length) this.addSlot(this.slots.length);
      this.describe('offer');
    }
    this.slots.forEach((slot, index) => slot.fillFrom(sources[index]));
  }

  accept(answer: string): void {
    this.connection.setRemoteDescription(answer, 'answer');
    this.answered = this.slots.length;
    this.route(this.sources);
  }

  tick(now: number): void {
    // Reports serve lip sync, so a hall of people who only listen is spared them.
    if (this.slots.length <= VOICES || now - this.reportedAt < REPORT_INTERVAL_MS) return;
    this.reportedAt = now;
    for (const slot of this.slots) slot.report(now);
  }

  override close(): void {
    this.route([]);
    super.close();
  }

  private addSlot(index: number): void {
    const ssrc = FIRST_SSRC + index;
    const description = describeSlot(index);
    description.addSSRC(ssrc, 'lectern');
    const track = this.connection.addTrack(description);
    const slot = new Slot(slotKind(index), ssrc, {
      isReady: () => index < this.answered && track.isOpen(),
      send: (bytes) => sendOn(track, bytes),
    });
    if (slotKind(index) === 'video') track.onMessage((bytes) => slot.receiveFeedback(bytes));
    this.tracks.push(track);
    this.slots.push(slot);
  }
}
