import { blocksOfPlainText } from '../../shared/meeting/slides/slideText';
import { suggestPoll } from './suggest';

const suggest = (text) => suggestPoll(blocksOfPlainText(text));

test.each([
  [
    'Quiz\nWhat causes tides?\nA) Wind\nB) The moon\nC) Whales\nPage 4',
    'What causes tides?',
    ['A) Wind', 'B) The moon', 'C) Whales'],
  ],
  ['Pick one\r\n1. Spring\r\n2. Neap', 'Pick one', ['1. Spring', '2. Neap']],
  ['How often? (a) Once (b) Twice', 'How often?', ['(a) Once', '(b) Twice']],
  ['1. Which is larger?\na. Spring\nb. Neap', '1. Which is larger?', ['a. Spring', 'b. Neap']],
  [
    '1. Which vitamin?\nA. Vitamin C. It helps\nB. Iron',
    '1. Which vitamin?',
    ['A. Vitamin C. It helps', 'B. Iron'],
  ],
  [
    '¿Qué causa las mareas?\n• El viento\n• La luna',
    '¿Qué causa las mareas?',
    ['El viento', 'La luna'],
  ],
  ['潮の原因は？\nA．風\nB．月', '潮の原因は？', ['A．風', 'B．月']],
  ['ما سبب المد؟\n• الرياح\n• القمر', 'ما سبب المد؟', ['الرياح', 'القمر']],
])('the options of %j are found', (text, question, answers) => {
  expect(suggest(text)).toEqual({ type: 'CUSTOM', question, answers });
});

test.each([
  ['Are tides daily?\nYes / No', 'YN', 'Are tides daily?'],
  ['The sun plays no part.\nTrue or false?', 'TF', 'The sun plays no part.'],
  ['Discuss\nWhy are there two tides a day?', 'TYPED', 'Why are there two tides a day?'],
])('%j asks a question without listing options', (text, type, question) => {
  expect(suggest(text)).toEqual({ type, question, answers: [] });
});

test.each(['', 'Tides\n• Spring\n• Neap', 'See figure 1. It is large'])(
  '%j asks nothing',
  (text) => {
    expect(suggest(text)).toBeUndefined();
  },
);
