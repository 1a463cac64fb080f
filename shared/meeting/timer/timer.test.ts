import { TestMeeting } from '../../../tests/support/meeting';
import { elapsedAt, isOver } from './documents';

function timed(params) {
  const meeting = new TestMeeting();
  meeting.call(meeting.join('Ana', 'MODERATOR'), 'timer.start', params);
  const read = () => {
    const [timer] = meeting.all('timers');
    return [elapsedAt(timer, meeting.now), isOver(timer)];
  };
  return { meeting, read };
}

test('a countdown pauses, ends once, and runs again when it is extended', () => {
  const { meeting, read } = timed({ durationMs: 10_000 });
  meeting.advance(4000);
  meeting.call('ana', 'timer.setPaused', { paused: true });
  meeting.advance(30_000);
  expect(read()).toEqual([4000, false]);
  meeting.call('ana', 'timer.setPaused', { paused: false });
  meeting.advance(7000);
  expect(read()).toEqual([10_000, true]);
  const events = meeting.events.length;
  meeting.advance(5000);
  expect(meeting.events).toHaveLength(events);
  meeting.call('ana', 'timer.extend', { byMs: 5000 });
  meeting.advance(1000);
  expect(read()).toEqual([11_000, false]);
});

test('a stopwatch runs until it is removed', () => {
  const { meeting, read } = timed({});
  meeting.advance(90_000_000);
  expect(read()).toEqual([90_000_000, false]);
  meeting.call('ana', 'timer.stop');
  expect(meeting.call('ana', 'timer.setPaused', { paused: true }).error.code).toBe('no_timer');
});
