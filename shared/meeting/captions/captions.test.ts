import { TestMeeting } from '../../../tests/support/meeting';

function captioned() {
  const meeting = new TestMeeting();
  meeting.join('Ana', 'MODERATOR');
  meeting.join('Bo');
  meeting.join('Cy');
  meeting.call('ana', 'users.setGrant', { userId: 'bo', grant: 'captioner', granted: true });
  return meeting;
}

function setMuted(meeting, userid, muted) {
  const user = { userid, name: 'Cy', role: 'VIEWER', voiceUser: { joined: true, muted } };
  meeting.hear('user_voice_muted_message', { user, voice_conf: '', recorded: false });
}

test('a draft shows as it is typed, and becomes a line that spans the typing', () => {
  const meeting = captioned();
  const startedAt = meeting.now;
  meeting.call('bo', 'captions.draft', { text: 'The mo', speaker: 'Ana' });
  expect(meeting.seenBy('cy', 'captionDrafts')).toMatchObject([{ speaker: 'Ana', text: 'The mo' }]);
  meeting.advance(2000);
  meeting.call('bo', 'captions.add', { text: ' The moon\npulls. ', speaker: 'Ana' });
  expect(meeting.all('captionDrafts')).toEqual([]);
  expect(meeting.seenBy('cy', 'captions')).toMatchObject([
    { speaker: 'Ana', text: 'The moon pulls.', startedAt, endedAt: startedAt + 2000 },
  ]);
});

test('only a named captioner types, and their draft goes with the grant', () => {
  const meeting = captioned();
  expect(meeting.call('cy', 'captions.add', { text: 'Hi' }).error.code).toBe('forbidden');
  meeting.call('bo', 'captions.draft', { text: 'Half a' });
  meeting.call('ana', 'users.setGrant', { userId: 'bo', grant: 'captioner', granted: false });
  expect(meeting.all('captionDrafts')).toEqual([]);
});

test("speech is captioned under the speaker's own name, and not while they are muted", () => {
  const meeting = captioned();
  const say = (method, text) =>
    meeting.call('cy', method, { source: 'speech', speaker: 'Ana', text });
  expect(say('captions.add', 'Unheard').error.code).toBe('muted');
  setMuted(meeting, 'cy', false);
  say('captions.draft', 'Last wor');
  setMuted(meeting, 'cy', true);
  expect(say('captions.draft', 'Last words and more').error.code).toBe('muted');
  say('captions.add', 'Last words');
  expect(say('captions.add', 'Unheard').error.code).toBe('muted');
  expect(meeting.all('captions')).toMatchObject([{ speaker: 'Cy', text: 'Last words' }]);
});

test('the transcript is fetched backwards in pages', () => {
  const meeting = captioned();
  for (let line = 0; line < 520; line++)
    meeting.call('bo', 'captions.add', { text: `Line ${line}` });
  const newest = meeting.call('cy', 'captions.history').result.lines;
  const earlier = meeting.call('cy', 'captions.history', { before: Number(newest[0].id) }).result
    .lines;
  expect(earlier).toHaveLength(20);
  expect([...earlier, ...newest]).toEqual(meeting.all('captions'));
});
