import { z } from 'zod';
import { defineEvent, observe } from '../feature';
import { meetingEnded } from '../meetings/events';
import { put, remove, type Change, type State } from '../state';
import { isRecording, spansOf } from './documents';

function setRunning(state: State, id: string, running: boolean, time: number): Change[] {
  if (running === isRecording(state)) return [];
  const before = spansOf(state);
  const spans = running
    ? [...before, { start: Math.max(time, before.at(-1)?.end ?? 0), end: null }]
    : before.map(({ start, end }) => ({ start, end: end ?? Math.max(start, time) }));
  return [put('recordings', { id, running, spans })];
}

export const recordingStatusChanged = defineEvent({
  name: 'recording_status_changed_message',
  aliases: ['get_recording_status_reply'],
  channel: 'meeting',
  payload: z.object({
    userid: z.string().default(''),
    recorded: z.boolean().default(true),
    recording: z.boolean(),
  }),
  apply: (state, { recording }, { meetingId, time }) =>
    setRunning(state, meetingId, recording, time),
});

/** Leaves out the time from `since` until now, in which no server was recording. */
export const outageSkipped = defineEvent({
  name: 'recording_outage_skipped_message',
  channel: 'meeting',
  payload: z.object({ since: z.number() }),
  apply(state, { since }, { meetingId: id, time }) {
    const last = spansOf(state).at(-1);
    if (!last || last.end !== null || since >= time) return [];
    const before = { start: last.start, end: Math.max(last.start, since) };
    const spans = [...spansOf(state).slice(0, -1), before, { start: time, end: null }];
    return [put('recordings', { id, running: true, spans })];
  },
});

export const DISK_LEVELS = ['fine', 'low', 'full'] as const;

export const diskLevelChanged = defineEvent({
  name: 'recording_disk_level_message',
  channel: 'meeting',
  payload: z.object({ level: z.enum(DISK_LEVELS) }),
  apply: (_state, { level }, { meetingId: id }) => [
    level === 'fine'
      ? remove('diskWarnings', id)
      : put('diskWarnings', { id, full: level === 'full' }),
  ],
});

export const stopWithMeeting = observe(meetingEnded, (state, _payload, { meetingId, time }) =>
  setRunning(state, meetingId, false, time),
);
