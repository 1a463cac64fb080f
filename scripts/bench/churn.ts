import { connect } from '../../tests/support/client';
import { startServer, until, type TestServer } from '../../tests/support/server';
import { memoryMb, times } from './support/usage';

const MEETINGS = 1000;

/** Makes the server collect its garbage and print what is left, on a signal. */
const PROBE = `process.on('SIGUSR2', () => { gc(); console.log('heap', process.memoryUsage().heapUsed); })`;

async function heapMb(server: TestServer): Promise<number> {
  server.output = '';
  server.child?.kill('SIGUSR2');
  return Number(await until(() => /heap (\d+)/.exec(server.output)?.[1])) / 2 ** 20;
}

export default async function churn(): Promise<void> {
  const server = await startServer({
    NODE_OPTIONS: `--expose-gc --import=data:text/javascript,${encodeURIComponent(PROBE)}`,
  });
  const holdMeeting = async (): Promise<void> => {
    const meeting = await server.createMeeting();
    const teacher = await connect(meeting.join('Teacher', 'MODERATOR'));
    await teacher.must('chat.send', { text: 'Hello' });
    await teacher.must('meetings.end', {});
    teacher.close();
  };
  const rows: Record<string, object> = {};
  let total = 0;
  // The first few compile the code and fill its caches.
  for (const count of [100, MEETINGS, MEETINGS]) {
    await times(count, holdMeeting, 20);
    rows[`after ${(total += count)} meetings`] = {
      'live heap MB': (await heapMb(server)).toFixed(1),
      'resident MB': memoryMb(server.child).toFixed(0),
    };
  }
  console.table(rows);
  await server.stop();
}
