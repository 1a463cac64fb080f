import { t } from 'i18next';
import type { Attendance, Attendee } from '../../shared/meeting/attendance/documents';

/** How a table or a file writes each kind of value. */
export interface Formats<Cell> {
  time(epochMs: number): Cell;
  duration(ms: number): Cell;
  count(count: number): Cell;
  text(text: string): Cell;
}

export interface Column<Cell> {
  title: string;
  cell(attendee: Attendee): Cell;
}

export function columnsOf<Cell>({ polls }: Attendance, as: Formats<Cell>): Column<Cell>[] {
  const cells: Record<string, Column<Cell>['cell']> = {
    name: ({ name }) => as.text(name),
    role: ({ role }) => as.text(t(`users:role.${role}`)),
    joined: ({ firstJoinedAt }) => as.time(firstJoinedAt),
    left: ({ lastLeftAt }) => (lastLeftAt === null ? as.text('') : as.time(lastLeftAt)),
    present: ({ presentMs }) => as.duration(presentMs),
    visits: ({ visits }) => as.count(visits.length),
    talk: ({ talkMs }) => as.duration(talkMs),
    messages: ({ messages }) => as.count(messages),
    hands: ({ hands }) => as.count(hands),
    reactions: ({ reactions }) => as.count(reactions),
  };
  return [
    ...Object.entries(cells).map(([key, cell]) => ({
      title: t(`attendance:columns.${key}`),
      cell,
    })),
    ...polls.map(({ id, question }, index) => ({
      title: [t('attendance:poll', { number: index + 1 }), question].filter(Boolean).join(': '),
      cell: ({ answers }: Attendee) => as.text(answers[id]?.join(', ') ?? ''),
    })),
  ];
}
