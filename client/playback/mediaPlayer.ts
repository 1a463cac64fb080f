import { isPicture, type Clip } from '../../shared/recordings/format';
import { createStore } from '../app';
import { canPlay, ClipPlayer } from './clipPlayer';

/** A clip is made ready this long before it starts, so that it starts without a wait. */
const PREPARE_MS = 5000;
/** A clip this near its end is not waited for: there may be no frame left to land on. */
const TAIL_MS = 150;

/** Plays whichever clips cover a moment. */
export class MediaPlayer {
  readonly camera = createStore<ClipPlayer | undefined>(undefined);
  readonly screen = createStore<ClipPlayer | undefined>(undefined);
  /** Whether this browser lacks a codec for some of the recording. */
  readonly incomplete: boolean;
  private muted = false;
  private readonly clips: Clip[];
  private readonly players = new Map<string, ClipPlayer>();

  constructor(clips: Clip[]) {
    this.clips = clips.filter(canPlay);
    this.incomplete = this.clips.length < clips.length;
  }

  /** Where the sound that has been going longest is. The rest follows it, so it never stutters. */
  get heardAt(): number | undefined {
    return [...this.players.values()].find(({ heardAt }) => heardAt !== undefined)?.heardAt;
  }

  /** Opens and closes clips for a moment, and says whether all that it needs is loaded. */
  prepare(at: number): boolean {
    for (const [id, player] of this.players) {
      if (player.clip.end > at) continue;
      player.close();
      this.players.delete(id);
    }
    for (const clip of this.clips) {
      if (clip.start > at + PREPARE_MS) break;
      if (clip.end - TAIL_MS <= at || this.players.has(clip.id)) continue;
      this.players.set(clip.id, new ClipPlayer(clip, at));
    }
    const current = [...this.players.values()].filter(({ clip }) => clip.start <= at);
    for (const kind of ['camera', 'screen'] as const) {
      this[kind].set(current.findLast(({ clip, broken }) => clip.kind === kind && !broken));
    }
    return current.every(({ clip, ready }) => ready || clip.end - TAIL_MS <= at);
  }

  follow(at: number, rate: number, onBlocked: () => void): void {
    for (const player of this.players.values()) {
      const { clip, element } = player;
      element.muted = this.muted || isPicture(clip.kind);
      player.follow(at, clip.start <= at ? rate : 0, onBlocked);
    }
  }

  setMuted(muted: boolean): void {
    this.muted = muted;
  }

  closeAll(): void {
    for (const player of this.players.values()) player.close();
    this.players.clear();
  }
}
