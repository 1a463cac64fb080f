import { VOICES } from '../../shared/meeting/media/signalling';

/** A speaker gives way only to one this much louder, and not before this long. */
const LOUDER_BY_DB = 6;
const MIN_TURN_MS = 1000;

interface Microphone {
  id: string;
  open: boolean;
  /** In decibels below full scale; null while silent. */
  level: number | null;
  heardAt: number;
  chosenAt: number;
}

/** Higher for a better claim to be heard: speaking beats open, which beats muted. */
function compare(a: Microphone, b: Microphone): number {
  if (a.open !== b.open) return a.open ? 1 : -1;
  if (a.level !== null && b.level !== null) return b.level - a.level;
  if (a.level === null && b.level === null) return a.heardAt - b.heardAt;
  return a.level === null ? -1 : 1;
}

function displaces(candidate: Microphone, holder: Microphone, now: number): boolean {
  if (!holder.open) return true;
  if (candidate.level === null) return false;
  if (holder.level === null) return true;
  return holder.level - candidate.level >= LOUDER_BY_DB && now - holder.chosenAt >= MIN_TURN_MS;
}

/** Chooses the few microphones that everyone hears. A choice stands until another has more claim. */
export class Voices {
  private readonly microphones = new Map<string, Microphone>();
  private readonly slots = Array.from<Microphone | undefined>({ length: VOICES });

  /** The id of the microphone in each slot. */
  get chosen(): (string | undefined)[] {
    return this.slots.map((microphone) => microphone?.id);
  }

  setOpen(id: string, open: boolean): void {
    const known = this.microphones.get(id) ?? { id, level: null, heardAt: 0, chosenAt: 0 };
    this.microphones.set(id, Object.assign(known, { open }));
  }

  hear(id: string, level: number | null, now: number): void {
    const microphone = this.microphones.get(id);
    if (!microphone || (level ?? microphone.level) === null) return;
    microphone.level = level;
    microphone.heardAt = now;
  }

  /** Whether it is open, and its speaker has not paused for longer than `pauseMs`. */
  isTalking(id: string, now: number, pauseMs: number): boolean {
    const microphone = this.microphones.get(id);
    if (!microphone?.open) return false;
    return microphone.level !== null || now - microphone.heardAt < pauseMs;
  }

  remove(id: string): void {
    this.microphones.delete(id);
    const slot = this.chosen.indexOf(id);
    if (slot >= 0) this.slots[slot] = undefined;
  }

  choose(now: number): void {
    const candidates = [...this.microphones.values()]
      .filter((microphone) => microphone.open && !this.slots.includes(microphone))
      .sort((a, b) => compare(b, a));
    for (const candidate of candidates) {
      const slot = this.slotFor(candidate, now);
      if (slot < 0) return;
      candidate.chosenAt = now;
      this.slots[slot] = candidate;
    }
  }

  private slotFor(candidate: Microphone, now: number): number {
    const holders = this.slots.filter((holder) => holder !== undefined);
    if (holders.length < VOICES) return this.slots.indexOf(undefined);
    const yielding = holders.sort(compare).find((holder) => displaces(candidate, holder, now));
    return yielding ? this.slots.indexOf(yielding) : -1;
  }
}
