import { TestMeeting } from '../../../tests/support/meeting';
import { SYSTEM } from '../feature';
import { byName } from './names';

function classOf(names, creation = {}) {
  const meeting = new TestMeeting(creation);
  meeting.join('Ana', 'MODERATOR');
  for (const name of names) meeting.join(name);
  return meeting;
}

const namesOf = (users) => users.map(({ name }) => name);
const refusal = (answer) => answer.error?.code;

test('a promoted viewer takes the stage when the presenter leaves, and is locked again on demotion', () => {
  const meeting = classOf(['Bo', 'Cy']);
  expect(refusal(meeting.call('ana', 'users.setRole', { userId: 'ana', role: 'VIEWER' }))).toBe(
    'not_on_yourself',
  );
  for (const userId of ['bo', 'cy'])
    meeting.call('ana', 'users.setRole', { userId, role: 'MODERATOR' });
  meeting.call('ana', 'users.leave');
  expect(meeting.state.get('users', 'bo')).toMatchObject({ presenter: true, locked: false });
  meeting.call('bo', 'users.setRole', { userId: 'cy', role: 'VIEWER' });
  expect(meeting.state.get('users', 'cy')).toMatchObject({ role: 'VIEWER', locked: true });
  expect(meeting.all('counts')).toMatchObject([{ users: 2, moderators: 1 }]);
});

test('a guest stays a viewer where the meeting says so', () => {
  const meeting = classOf([], {
    private_settings: { parameters: { allowPromoteGuestToModerator: 'false' } },
  });
  const userId = meeting.join('Bo', 'VIEWER', { details: { guest: true } });
  expect(refusal(meeting.call('ana', 'users.setRole', { userId, role: 'MODERATOR' }))).toBe(
    'guest_stays_viewer',
  );
});

test("a ban removes each of a person's seats and refuses the next", () => {
  const meeting = classOf([]);
  for (const name of ['Laptop', 'Phone']) meeting.join(name, 'VIEWER', { externalId: 'bo' });
  meeting.call('ana', 'users.eject', { userId: 'laptop', ban: true });
  meeting.join('Tablet', 'VIEWER', { externalId: 'bo' });
  expect(namesOf(meeting.all('users'))).toEqual(['Ana']);
});

test('nothing names a hidden viewer, until the one it is hidden from is exempted', () => {
  const meeting = classOf(['Bo', 'Cyrus']);
  meeting.call('ana', 'locks.set', { locks: { hideUserList: true } });
  meeting.call('cyrus', 'users.setHand', { raised: true });
  meeting.call('bo', 'users.setEmoji', { emoji: 'away' });
  meeting.call('ana', 'users.pickRandom');
  meeting.call('cyrus', 'media.setMuted', { muted: false });
  meeting.call(SYSTEM, 'media.reportTalking', { userId: 'cyrus', talking: true });
  expect(namesOf(meeting.seenBy('ana', 'speakers'))).toEqual(['Cyrus']);
  expect(JSON.stringify(meeting.seenBy('bo'))).not.toMatch(/cyrus/i);
  expect(refusal(meeting.call('bo', 'users.search'))).toBe('locked');

  meeting.call('ana', 'users.setLocked', { userId: 'bo', locked: false });
  expect(namesOf(meeting.seenBy('bo', 'users'))).toContain('Cyrus');
  meeting.call('ana', 'locks.bindAll');
  meeting.call('bo', 'users.leave');
  meeting.join('Bo');
  expect(namesOf(meeting.seenBy('bo', 'users'))).toEqual(['Ana', 'Bo']);
});

test('a lock that is not named stays, and one that does not exist is refused', () => {
  const meeting = classOf([], { settings: { locks: { disableCam: true } } });
  meeting.call('ana', 'locks.set', { locks: { disableMic: true } });
  expect(meeting.all('meetings')[0].locks).toMatchObject({
    disableCam: true,
    disableMic: true,
    lockOnJoin: true,
  });
  expect(refusal(meeting.call('ana', 'locks.set', { locks: { disableMike: true } }))).toBe(
    'invalid_params',
  );
});

test('reactions are counted and fade, while a hand keeps its turn and away stays', () => {
  const meeting = classOf(['Bo', 'Cy', 'Di']);
  const raisedAt = meeting.now;
  meeting.call('bo', 'users.setHand', { raised: true });
  for (const userId of ['ana', 'bo', 'cy'])
    meeting.call(userId, 'users.setEmoji', { emoji: 'happy' });
  meeting.call('di', 'users.setEmoji', { emoji: 'away' });
  meeting.advance(30_000);
  meeting.call('ana', 'users.setEmoji', { emoji: 'sad' });
  meeting.call('cy', 'users.leave');
  expect(meeting.all('reactionCounts')[0].counts).toEqual({ happy: 1, sad: 1 });
  meeting.advance(30_000);
  expect(meeting.all('users').map(({ emoji }) => emoji)).toEqual(['sad', 'none', 'away']);
  expect(meeting.state.get('users', 'bo').handRaisedAt).toBe(raisedAt);
});

test('a random pick gives every viewer a turn before anyone has a second', () => {
  const meeting = classOf(['Bo', 'Cy', 'Di']);
  const round = () =>
    [1, 2, 3]
      .map(() => meeting.call('ana', 'users.pickRandom') && meeting.all('picks')[0].name)
      .sort();
  expect([round(), round()]).toEqual([
    ['Bo', 'Cy', 'Di'],
    ['Bo', 'Cy', 'Di'],
  ]);
  expect(refusal(classOf([]).call('ana', 'users.pickRandom'))).toBe('nobody_to_pick');
});

test('a crowd is sent those who stand out, and searched page by page as it changes', () => {
  const meeting = classOf(Array.from({ length: 320 }, (_, n) => `Seat ${n + 1}`));
  const search = (params) => meeting.call('seat 1', 'users.search', params).result;
  meeting.call('seat 9', 'users.setHand', { raised: true });
  expect(namesOf(meeting.seenBy('seat 1', 'users'))).toEqual(['Ana', 'Seat 1', 'Seat 9']);
  expect(namesOf(search({ offset: 9, limit: 2 }).users)).toEqual(['Seat 9', 'Seat 10']);
  meeting.call('seat 10', 'users.leave');
  meeting.join('Søren Weiß-Núñez');
  expect(namesOf(search({ offset: 9, limit: 2 }).users)).toEqual(['Seat 9', 'Seat 11']);
  expect(search({ text: ' NUNEZ ｓoren weiss' })).toMatchObject({ total: 1 });
  expect(search({ text: '.*' })).toEqual({ users: [], total: 0 });
});

test("names are sorted by the reader's language", () => {
  const people = ['Zoe', 'Ñandú', 'nuria', 'Émile', '张伟', '陈静', '李娜'].map((name) => ({
    id: name,
    name,
  }));
  const sorted = (language) => namesOf([...people].sort(byName(language)));
  expect(sorted('en').slice(0, 4)).toEqual(['Émile', 'Ñandú', 'nuria', 'Zoe']);
  expect(sorted('es').slice(0, 4)).toEqual(['Émile', 'nuria', 'Ñandú', 'Zoe']);
  expect(sorted('zh').slice(0, 3)).toEqual(['陈静', '李娜', '张伟']);
});
