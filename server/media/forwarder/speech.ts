import { SPEECH_LEVEL } from '../backend';

/** A click is over sooner; waiting longer would clip the first word of a fourth speaker. */
const ONSET_PACKETS = 3;
const PAUSE_MS = 400;
const REPORT_EVERY_MS = 500;

/** Tells from the levels of a microphone's packets when someone speaks, and how loudly. */
export class SpeechDetector {
  private loudRun = 0;
  private level = SPEECH_LEVEL;
  private heardAt = 0;
  private reportedAt: number | undefined;

  constructor(private readonly report: (level: number | null) => void) {}

  hear(level: number, now: number): void {
    this.loudRun = level <= SPEECH_LEVEL ? this.loudRun + 1 : 0;
    if (this.loudRun < ONSET_PACKETS) return;
    this.heardAt = now;
    this.level = this.reportedAt === undefined ? level : 0.9 * this.level + 0.1 * level;
    if (this.reportedAt !== undefined && now - this.reportedAt < REPORT_EVERY_MS) return;
    this.reportedAt = now;
    this.report(Math.round(this.level));
  }

  tick(now: number): void {
    if (this.reportedAt === undefined || now - this.heardAt < PAUSE_MS) return;
    this.reportedAt = undefined;
    this.report(null);
  }
}
