import { plainText, readCues, toWebVtt } from './cues';

const EXPECTED = `WEBVTT

00:00:01.000 --> 00:00:02.500
<i>Neap</i> &lt; spring &amp; more
twice

00:00:03.000 --> 01:00:04.000
42
`;
const FIRST = '<i>Neap</i> < spring & more\ntwice';

test.each([
  [
    'tidy SRT',
    `1\n00:00:01,000 --> 00:00:02,500\n${FIRST}\n\n2\n00:00:03,000 --> 01:00:04,000\n42\n`,
  ],
  ['dots and short fields', `1\n0:0:1.0 --> 0:0:2.5\n${FIRST}\n\n2\n00:03 -> 1:00:04\n42`],
  ['no numbers', `00:00:01,000-->00:00:02,500\n${FIRST}\n\n00:00:03,000-->01:00:04,000\n42`],
  [
    'no blank lines',
    `1\n00:00:01,000 --> 00:00:02,500\n${FIRST}\n2\n00:00:03,000 --> 01:00:04,000\n42`,
  ],
  [
    'a blank line after every line',
    `\n1\n00:00:01,000 --> 00:00:02,500\n${FIRST}\n\n2\n00:00:03,000 --> 01:00:04,000\n42\n`.replaceAll(
      '\n',
      '\r\n \r\n',
    ),
  ],
  [
    'cues out of order, with styling',
    `7\n00:00:03,000 --> 01:00:04,000 X1:4\n{\\an8}<font color="#fff">42</font>\n\n9\n00:00:01,000 --> 00:00:02,500\n${FIRST}`,
  ],
  [
    'WebVTT with names and notes',
    'WEBVTT - x\nKind: captions\n\nintro\n00:01.000 --> 00:02.500 line:0\n<i>Neap</i> &lt; spring &amp; <c.red>more</c>\ntwice\n\nNOTE check this\n\nanswer\n00:03.000 --> 01:00:04.000\n42',
  ],
  [
    'ASS with its own columns',
    `[Events]\nFormat: Start, End, Text\nComment: 0:00:00.00,0:00:09.00,no\nDialogue: 0:00:01.00,0:00:02.50,{\\b1}${FIRST.replace('\n', '\\N')}\nDialogue: 0:00:03.00,1:00:04.00,{\\p1}m 0 0 l 9 9{\\p0}42`,
  ],
  ['its own output', EXPECTED],
])('%s becomes the same WebVTT', (_name, text) => {
  expect(toWebVtt(readCues(text))).toBe(EXPECTED);
});

test('markup in a cue stays text', () => {
  const [cue] = readCues('00:01.000 --> 00:02.000\n<v Ana><script>a --> b</script>');
  expect(cue.markup).toBe('Ana: &lt;script&gt;a --&gt; b&lt;/script&gt;');
  expect(plainText(cue)).toBe('Ana: <script>a --> b</script>');
});

test('a time that cannot be right is refused by its line', () => {
  expect(() => readCues('1\n00:00:0x,000 --> 00:00:02,000\nHi')).toThrow('Line 2');
  expect(() => readCues('\n\n00:05,000 --> 00:02,000\nHi')).toThrow('line 3 ends before it starts');
});
