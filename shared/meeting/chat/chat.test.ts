import fc from 'fast-check';
import { TestMeeting } from '../../../tests/support/meeting';
import { SYSTEM } from '../feature';
import { eventTypes } from '../features';
import { cleanText } from '../text';
import { buildLine, htmlToText, textToHtml } from './line';
import { splitLinks } from './links';

function classOfThree(settings = {}) {
  const meeting = new TestMeeting({ settings });
  meeting.join('Ana', 'MODERATOR');
  meeting.join('Bo');
  meeting.join('Cy');
  return meeting;
}

const textsSeenBy = (meeting, userId) => meeting.seenBy(userId, 'chat').map(({ text }) => text);
const refusal = (answer) => answer.error?.code;

function send(meeting, userId, text, more = {}) {
  expect(meeting.call(userId, 'chat.send', { text, ...more })).toEqual({ ok: true });
  return meeting.all('chat').at(-1).id;
}

describe("BigBlueButton's HTML", () => {
  test.each([
    ['a &lt; b &amp;amp; c', 'a < b &amp; c'],
    ['a < b & c <script>', 'a < b & c <script>'],
    [
      'See <a href="event:http://x.org/?a&amp;b"> <u>http://x.org/?a&amp;b</u></a>',
      'See http://x.org/?a&b',
    ],
    ["One<br/><a href='event:http://x.org'><u>elsewhere</u></a>", 'One\nhttp://x.org'],
    ['&#233;&#x1F30A;&#0;&#9999999;&copy;', 'é🌊&#9999999;&copy;'],
  ])('%s is read as text', (html, text) => expect(htmlToText(html)).toBe(text));

  test('whatever is typed comes back the same, with no markup but our own between', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom(
        'http://a.b/',
        "'",
        '"',
        '<br/>',
        '&amp;',
        '\n',
        ')',
        '$2',
        "<a href='event:x'><u>x</u></a>",
      ),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      const text = cleanText(pieces.join(''));
      const html = textToHtml(text);
      expect(htmlToText(html)).toBe(text);
      expect(html.replace(/<br\/>|<a href='event:http[^'"<>]+'><u>|<\/u><\/a>/g, '')).not.toMatch(
        /[<>]/,
      );
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

test.each([
  ['(see https://x.org/a).', ['https://x.org/a']],
  [
    'https://x.org/wiki/Tide_(sea), HTTP://Y.ORG!',
    ['https://x.org/wiki/Tide_(sea)', 'HTTP://Y.ORG'],
  ],
  ['见https://x.org/潮汐。好', ['https://x.org/潮汐']],
  ['https://x.org/\u202efdp.exe', ['https://x.org/']],
  ['javascript:alert(1) http://...', []],
])('the links in %s are found', (text, links) => {
  expect(
    splitLinks(text)
      .filter(({ isLink }) => isLink)
      .map((part) => part.text),
  ).toEqual(links);
});

test('a private line, its quote and its history reach its two people only', () => {
  const meeting = classOfThree();
  const id = send(meeting, 'bo', 'Secret', { to: 'cy' });
  send(meeting, 'cy', 'Hello', { replyTo: id });
  expect(textsSeenBy(meeting, 'cy')).toEqual(['Secret', 'Hello']);
  expect(JSON.stringify(meeting.seenBy('ana'))).not.toContain('Secret');
  expect(meeting.call('ana', 'chat.history', { with: 'bo' }).result.lines).toEqual([]);
  expect(refusal(meeting.call('ana', 'chat.delete', { id }))).toBe('message_not_found');
  expect(refusal(meeting.call('cy', 'chat.delete', { id }))).toBe('not_your_message');
  meeting.call('bo', 'chat.edit', { id, text: 'Secret too' });
  const carriers = meeting.events.filter((event) => JSON.stringify(event).includes('Secret'));
  expect(carriers.map(({ name }) => eventTypes.get(name).private)).toEqual([true, true]);
});

test('bad messages are refused by cause', () => {
  const meeting = classOfThree();
  const codes = [
    { text: ' \n\u0000' },
    { text: 'x'.repeat(5001) },
    { text: 'x', to: 'nobody' },
    { text: 'x', to: 'bo' },
  ].map((params) => refusal(meeting.call('bo', 'chat.send', params)));
  expect(codes).toEqual(['invalid_params', 'too_large', 'user_not_found', 'not_on_yourself']);
});

test('a lock stops sending and editing, but lets a viewer answer a moderator', () => {
  const meeting = classOfThree();
  const id = send(meeting, 'bo', 'Before');
  expect(refusal(meeting.call('ana', 'chat.edit', { id, text: 'x' }))).toBe('not_your_message');
  meeting.call('ana', 'locks.set', {
    locks: { disablePublicChat: true, disablePrivateChat: true },
  });
  expect(refusal(meeting.call('bo', 'chat.edit', { id, text: 'After' }))).toBe('locked');
  expect(refusal(meeting.call('bo', 'chat.send', { text: 'x', to: 'cy' }))).toBe('locked');
  expect(refusal(meeting.call('bo', 'chat.send', { text: 'x', to: 'ana' }))).toBe('locked');
  send(meeting, 'ana', 'All well?', { to: 'bo' });
  send(meeting, 'bo', 'Help', { to: 'ana' });
  expect(textsSeenBy(meeting, 'ana')).toEqual(['Before', 'All well?', 'Help']);
});

test('a hidden viewer is not named by typing, or by being written to', () => {
  const meeting = classOfThree({ locks: { hideUserList: true } });
  for (const userId of ['ana', 'cy']) meeting.call(userId, 'chat.setTyping', { typing: true });
  expect(meeting.seenBy('bo', 'typists').map(({ name }) => name)).toEqual(['Ana']);
  expect(meeting.seenBy('ana', 'typists')).toHaveLength(2);
  expect(refusal(meeting.call('bo', 'chat.send', { text: 'x', to: 'cy' }))).toBe('user_not_found');
});

test('typists are few, and go when they send, leave or fall silent', () => {
  const meeting = classOfThree();
  for (const userId of ['ana', 'bo', 'cy', meeting.join('Di')])
    meeting.call(userId, 'chat.setTyping', { typing: true });
  send(meeting, 'ana', 'Done');
  meeting.call('bo', 'users.leave');
  expect(meeting.all('typists').map(({ id }) => id)).toEqual(['cy']);
  meeting.advance(11_000);
  expect(meeting.all('typists')).toEqual([]);
});

test('history is paged back to the start, or to where the chat was cleared', () => {
  const meeting = classOfThree();
  for (const text of 'abcde') send(meeting, 'bo', text);
  const page = (before) => {
    const { lines, more } = meeting.call('cy', 'chat.history', { before, limit: 2 }).result;
    return [lines.map(({ text, kind }) => text || kind).join(), more];
  };
  expect([page(), page(3), page(1)]).toEqual([
    ['d,e', true],
    ['b,c', true],
    ['a', false],
  ]);
  send(meeting, 'bo', 'Kept', { to: 'cy' });
  meeting.call('ana', 'chat.clear');
  meeting.call(SYSTEM, 'chat.announce', { text: 'Yes: 2', name: 'Poll' });
  expect(page()).toEqual(['cleared,Yes: 2', false]);
  expect(textsSeenBy(meeting, 'cy')).toContain('Kept');
});

test("another engine's history replaces the public lines and keeps the private ones", () => {
  const meeting = new TestMeeting(null);
  const line = (text, to) => buildLine({ id: 'bo', name: 'Bo' }, to, text, 1_462_100_420_000);
  for (const text of ['Same', 'Same', 'After a gap'])
    meeting.hear('send_public_chat_message', { message: line(text) });
  meeting.hear('send_private_chat_message', { message: line('Private', { id: 'cy', name: 'Cy' }) });
  const [first] = meeting.all('chat');
  const missed = { ...line('Missed'), from_time: '1.46210042E12' };
  meeting.hear('get_chat_history_reply', {
    chat_history: [line('Same'), line('Same'), missed, line('After a gap')],
  });
  expect(textsSeenBy(meeting, 'cy')).toContain('Private');
  const lines = [...meeting.state.where('chat', 'public').values()];
  expect(lines.map(({ text }) => text)).toEqual(['Same', 'Same', 'Missed', 'After a gap']);
  expect(lines[0]).toBe(first);
  expect(lines[2].time).toBe(1_462_100_420_000);
});
