import { single, type State } from '../state';

/** A stretch of the class that is in the recording, in epoch milliseconds. */
export interface Span {
  start: number;
  /** Null while it runs. */
  end: number | null;
}

/** Its id is the meeting's. It exists once recording has been started. */
export interface RecordingDocument {
  id: string;
  running: boolean;
  spans: Span[];
}

/** Exists while the store is nearly full. Its id is the meeting's. */
export interface DiskWarningDocument {
  id: string;
  /** Whether there is too little room to record at all. */
  full: boolean;
}

declare module '../state' {
  interface Collections {
    recordings: RecordingDocument;
    diskWarnings: DiskWarningDocument;
  }
}

type Readable = Pick<State, 'all'>;

export const isRecording = (state: Readable): boolean =>
  single(state, 'recordings')?.running ?? false;

export const spansOf = (state: Readable): Span[] => single(state, 'recordings')?.spans ?? [];

/** Whether the meeting will leave a recording. */
export const wasRecorded = (state: Readable): boolean => spansOf(state).length > 0;

/** How much has been recorded by a time of day. */
export function recordedBy(spans: Span[], time: number): number {
  let total = 0;
  for (const { start, end } of spans) total += Math.max(0, Math.min(end ?? time, time) - start);
  return total;
}

/** Where a time of day lies in the recording; undefined in a pause. */
export function momentOf(spans: Span[], time: number): number | undefined {
  const inside = spans.some(({ start, end }) => time >= start && time < (end ?? Infinity));
  return inside ? recordedBy(spans, time) : undefined;
}
