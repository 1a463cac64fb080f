import { decodeText } from './decodeText';

const TEXT = '1\n“Café” – 5 €';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
  ['Windows-1252 with CRLF', Buffer.from('1\r\n\x93Caf\xe9\x94 \x96 5 \x80', 'latin1')],
])('%s is read', (_name, content) => {
  expect(decodeText(content, 'fr')).toBe(TEXT);
});

test("a file that is not Unicode is read in its language's code page", () => {
  expect(decodeText(Buffer.from('cbf3ede0', 'hex'), 'ru-RU')).toBe('Луна');
});
