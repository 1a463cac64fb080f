import i18next from 'i18next';
import attendance from '../locales/en/attendance.json';
import users from '../locales/en/users.json';
import { attendanceCsv } from './csv';

beforeAll(() => i18next.init({ lng: 'en', resources: { en: { attendance, users } } }));

function csvFor(name, locale = 'en-US') {
  const attendee = {
    name,
    externalId: 'bo',
    role: 'VIEWER',
    firstJoinedAt: new Date(2026, 0, 15, 9, 5).getTime(),
    lastLeftAt: null,
    presentMs: 3_725_000,
    visits: [{}],
    talkMs: 65_000,
    messages: 3,
    hands: 0,
    reactions: 2,
    answers: { p: ['Sun', 'Moon'] },
  };
  return attendanceCsv({ attendees: [attendee], polls: [{ id: 'p', question: 'Why?' }] }, locale);
}

test('a row has local times, whole durations and quoted text', () => {
  const [header, row] = csvFor('李 "Bo", Jr').split('\r\n');
  expect(header).toMatch(/^\ufeff"Name","User ID",.*"Poll 1: Why\?"$/);
  expect(row).toBe(
    '"李 ""Bo"", Jr","bo","Viewer",2026-01-15 09:05:00,"",1:02:05,1,0:01:05,3,0,2,"Sun, Moon"',
  );
});

test.each([
  '=1+1',
  '+1',
  '-A1',
  '@SUM(A1)',
  ' =1',
  '\u200b=1',
  '＝1',
  '\tx',
  '007',
  '1/2',
  '3-4',
  '1e5',
])('%j stays text', (name) => expect(csvFor(name)).toContain(`\r\n"'${name}",`));

test('where decimals have a comma, cells are parted by semicolons', () => {
  expect(csvFor('Bo', 'de-DE')).toContain('"Bo";"bo";');
});
