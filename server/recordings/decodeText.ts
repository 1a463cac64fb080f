import { isUtf8 } from 'node:buffer';
import { cleanText } from '../../shared/meeting/text';

/** What Windows saves as "ANSI" where these languages are spoken. */
const CODE_PAGES: [RegExp, string][] = [
  [/^(ru|uk|bg|be|mk)\b/i, 'windows-1251'],
  [/^(pl|cs|sk|hu|sl|hr|ro)\b/i, 'windows-1250'],
  [/^el\b/i, 'windows-1253'],
  [/^tr\b/i, 'windows-1254'],
  [/^he\b/i, 'windows-1255'],
  [/^(ar|fa|ur)\b/i, 'windows-1256'],
  [/^ja\b/i, 'shift_jis'],
  [/^ko\b/i, 'euc-kr'],
  [/^zh-(tw|hk|hant)\b/i, 'big5'],
  [/^zh\b/i, 'gb18030'],
];

function encodingOf(content: Buffer, language: string): string {
  const start = content.toString('hex', 0, 2);
  if (start === 'fffe') return 'utf-16le';
  if (start === 'feff') return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero bytes of the digits that come first.
  if (content[1] === 0 && content[3] === 0) return 'utf-16le';
  if (content[0] === 0 && content[2] === 0) return 'utf-16be';
  if (isUtf8(content)) return 'utf-8';
  return CODE_PAGES.find(([languages]) => languages.test(language))?.[1] ?? 'windows-1252';
}

/** A text file in whichever encoding its editor chose. */
export function decodeText(content: Buffer, language: string): string {
  const decoder = new TextDecoder(encodingOf(content, language));
  // Unless it is streaming, some versions of Node.js read Windows-1252 as Latin-1.
  const text = decoder.decode(content, { stream: true }) + decoder.decode();
  return cleanText(text.replaceAll('\ufeff', '').replaceAll('\r\r\n', '\n'));
}
