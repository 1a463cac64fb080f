import { SYSTEM } from '../../shared/meeting/feature';
import { TestMeeting } from '../../tests/support/meeting';
import { Reporter } from './reporter';

test('turns at speaking reach the attendance once, also across two reports', () => {
  const meeting = new TestMeeting();
  const userId = meeting.join('Bo');
  const speaksAt = new Set([1, 2, 3, 6, 7, 8, 11]);
  const reporter = new Reporter({
    links: { senders: new Map([['mic', { id: 'mic', role: 'microphone', client: { userId } }]]) },
    voices: { isTalking: (_id, now) => speaksAt.has(now / 1000) },
    foreign: false,
    call: async (method, params) => meeting.call(SYSTEM, method, params),
  });
  for (let second = 0; second <= 14; second++) {
    reporter.reportTalking(meeting.state, second * 1000);
    if (second % 7 === 0) reporter.reportTalkTime(second * 1000);
  }
  expect(meeting.state.get('attendees', userId)).toMatchObject({ talks: 3, talkMs: 7000 });
});
