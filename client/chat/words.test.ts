import { mentions, shorten } from './words';

test.each([
  ['@ines, again?', 'Inès Calloway', true],
  ['请＠陈静回答', '陈静', true],
  ['Write to me@ines.org', 'Inès Calloway', false],
  ['@Bob, yes', 'Bo', false],
  ['@ (', '(', false],
])('whether %j mentions %s', (text, name, expected) => expect(mentions(text, name)).toBe(expected));

test('a long message is cut for speech between characters', () => {
  expect(shorten('🌊'.repeat(201))).toBe(`${'🌊'.repeat(200)}…`);
});
