import { currentSlide } from '../../shared/meeting/slides/documents';
import { closeClients, connect } from '../../tests/support/client';
import { startServer, type CreatedMeeting } from '../../tests/support/server';
import { Audience, seatViewers } from './support/audience';
import { cpuMs, memoryMb, percentile, times } from './support/usage';

const SHAPES_PER_SLIDE = 500;
const SHAPES_PER_CALL = 100;
const LINES_PER_STUDENT = 25;
const JOINERS = 200;

async function fill(meeting: CreatedMeeting, lines: number, shapes: number): Promise<void> {
  const teacher = await connect(meeting.join('Teacher', 'MODERATOR'));
  for (let drawn = 0; drawn < shapes; drawn += SHAPES_PER_CALL) {
    if (drawn % SHAPES_PER_SLIDE === 0) await teacher.must('slides.addBlankPage', {});
    const batch = Array.from({ length: SHAPES_PER_CALL }, (_, index) => ({
      shapeId: `shape-${drawn + index}`,
      type: 'pencil' as const,
      points: Array.from({ length: 20 }, (_, at) => (index * 7 + at * 3.25) % 100),
    }));
    const params = { slideId: currentSlide(teacher.documents)?.id ?? '', shapes: batch };
    while (!(await teacher.call('whiteboard.add', params)).ok);
  }
  await times(lines / LINES_PER_STUDENT, async (index) => {
    const student = await connect(meeting.join(`Student ${index}`));
    await times(LINES_PER_STUDENT, (line) =>
      student.must('chat.send', { text: `Question ${line}` }),
    );
    await student.call('users.leave', {});
  });
  closeClients();
}

async function measure(lines: number, shapes: number): Promise<[number, number, number]> {
  const server = await startServer();
  const meeting = await server.createMeeting({ meetingExpireWhenLastUserLeftInMinutes: '0' });
  await fill(meeting, lines, shapes);
  const seats = await seatViewers(meeting, JOINERS);
  const restartsMs = await times(
    3,
    async () => {
      await server.restart();
      (await connect(meeting.join('First back'))).close();
      return cpuMs(server.child);
    },
    1,
  );
  const audience = new Audience();
  const before = cpuMs(server.child);
  await audience.order('connect', seats, 20);
  const joinMs = (cpuMs(server.child) - before) / JOINERS;
  const memory = memoryMb(server.child, 'peak');
  if (seats[0]) await audience.verify(seats[0]);
  await Promise.all([audience.close(), server.stop()]);
  return [joinMs, percentile(restartsMs, 0.5), memory];
}

export default async function length(): Promise<void> {
  const [short, long] = [await measure(2000, 5000), await measure(20_000, 50_000)];
  const row = (index: 0 | 1 | 2): object => ({
    '2,000 lines, 5,000 shapes': short[index].toFixed(1),
    'ten times that': long[index].toFixed(1),
    ratio: (long[index] / short[index]).toFixed(2),
  });
  console.table({ 'CPU ms per join': row(0), 'CPU ms to restart': row(1), 'peak MB': row(2) });
}
