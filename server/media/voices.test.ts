import { Voices } from './voices';

function openMicrophones(ids) {
  const voices = new Voices();
  for (const id of ids) voices.setOpen(id, true);
  voices.choose(0);
  return Object.assign(voices, {
    after(id, level, now) {
      voices.hear(id, level, now);
      voices.choose(now);
      return voices.chosen.join('');
    },
  });
}

test('a new speaker takes the slot of whoever has been silent longest', () => {
  const voices = openMicrophones('abcd');
  for (const [id, now] of [
    ['b', 1],
    ['a', 2],
    ['c', 3],
  ]) {
    voices.after(id, 30, now);
    voices.after(id, null, now);
  }
  expect(voices.after('d', 50, 10)).toBe('adc');
});

test('among speakers, only one who is clearly louder gets in, and not at once', () => {
  const voices = openMicrophones('abcd');
  for (const [id, level] of [
    ['a', 20],
    ['b', 40],
    ['c', 30],
  ])
    voices.after(id, level, 0);
  expect(voices.after('d', 10, 500)).toBe('abc');
  expect(voices.after('d', 37, 2000)).toBe('abc');
  expect(voices.after('d', 10, 2500)).toBe('adc');
});

test('a muted microphone keeps its slot until it is needed, and never wins one', () => {
  const voices = openMicrophones('abc');
  voices.setOpen('b', false);
  voices.setOpen('d', false);
  expect(voices.after('d', 5, 5000)).toBe('abc');
  voices.setOpen('e', true);
  expect(voices.after('b', 5, 6000)).toBe('aec');
});
