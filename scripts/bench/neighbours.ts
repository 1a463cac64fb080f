import { setTimeout as delay } from 'node:timers/promises';
import { closeClients, connect } from '../../tests/support/client';
import { startServer } from '../../tests/support/server';
import { textDeck } from '../../tests/support/textDeck';
import { Audience, seatViewers } from './support/audience';
import { memoryMb, times, wallMs } from './support/usage';

const MEETINGS = 200;
const USERS = 25;
const ROUNDS = 4;
const ROUND_MS = 2000;

export default async function neighbours(): Promise<void> {
  const server = await startServer();
  const meetings = await times(MEETINGS, () => server.createMeeting());
  const teachers = await Promise.all(
    meetings.map(({ join }) => connect(join('Teacher', 'MODERATOR'))),
  );
  const seats = [];
  for (const meeting of meetings) seats.push(...(await seatViewers(meeting, USERS - 1)));
  const audience = new Audience();
  await audience.order('connect', seats, 500);

  const chatEverywhere = async (): Promise<number> => {
    const lines = teachers.map(async (teacher, index) => {
      await delay((index * ROUND_MS) / MEETINGS);
      for (let round = 0; round < ROUNDS; round++) {
        await Promise.all([
          teacher.must('chat.send', { text: `sent at ${wallMs()}` }),
          delay(ROUND_MS),
        ]);
      }
    });
    await Promise.all(lines);
    return audience.order('delay', ROUNDS);
  };
  await chatEverywhere();
  const quiet = await chatEverywhere();

  const noisy = await server.createMeeting();
  const flooders = await times(USERS, (index) => connect(noisy.join(`Flooder ${index}`)));
  const flood = setInterval(() => {
    for (const flooder of flooders) flooder.send('chat.send', { text: 'Flood '.repeat(50) });
  }, 5);
  const flooded = await chatEverywhere();
  clearInterval(flood);

  await server.createMeeting({}, [
    await textDeck(Array.from({ length: 500 }, (_, page) => `Page ${page}`)),
  ]);
  const converting = await chatEverywhere();

  console.log(
    `p99 delay of chat in ${MEETINGS} meetings of ${USERS}; peak ${memoryMb(server.child, 'peak').toFixed(0)} MB`,
  );
  const row = (ms: number): object => ({
    'p99 ms': ms.toFixed(1),
    'to quiet': (ms / quiet).toFixed(1),
  });
  console.table({
    quiet: row(quiet),
    [`${USERS} users flood another meeting`]: row(flooded),
    'another converts 500 pages': row(converting),
  });
  closeClients();
  await Promise.all([audience.close(), server.stop()]);
}
