import { closeClients, connect } from '../../tests/support/client';
import { startServer } from '../../tests/support/server';
import { Audience, seatViewers } from './support/audience';
import { cpuMs } from './support/usage';

const [FEW, MANY] = [500, 5000];

/** The server's CPU for each vote, in ms, when every viewer answers at once. */
async function measure(viewers: number): Promise<{ named: number; anonymous: number }> {
  const server = await startServer();
  const meeting = await server.createMeeting();
  const presenter = await connect(meeting.join('Presenter', 'MODERATOR'));
  const audience = new Audience();
  await audience.order('connect', await seatViewers(meeting, viewers), 500);

  async function hold(anonymous: boolean): Promise<number> {
    await presenter.must('polls.start', { type: 'A-4', anonymous });
    const vote = { pollId: presenter.all('polls')[0]?.id, answerIds: [2] };
    const before = cpuMs(server.child);
    await audience.order('callAll', 'polls.vote', vote);
    const cost = (cpuMs(server.child) - before) / viewers;
    await audience.order('callAll', 'polls.vote', vote);
    await presenter.must('polls.publish', {});
    const counted = presenter.all('polls')[0]?.result?.answers[2]?.votes;
    if (counted !== viewers) throw new Error(`${counted} of ${viewers} votes were counted.`);
    return cost;
  }

  try {
    // The first poll only warms the server up.
    await hold(false);
    return { named: await hold(false), anonymous: await hold(true) };
  } finally {
    closeClients();
    await Promise.all([audience.close(), server.stop()]);
  }
}

export default async function polls(): Promise<void> {
  const [few, many] = [await measure(FEW), await measure(MANY)];
  const row = (kind: 'named' | 'anonymous'): object => ({
    [`ms per vote of ${FEW}`]: few[kind].toFixed(2),
    [`ms per vote of ${MANY}`]: many[kind].toFixed(2),
    ratio: (many[kind] / few[kind]).toFixed(2),
  });
  console.log('Server CPU when all answer a poll at once; each then tries again and counts once');
  console.table({ named: row('named'), anonymous: row('anonymous') });
}
