import { closeClients, connect } from '../../tests/support/client';
import { startServer, until } from '../../tests/support/server';
import { Audience, seatViewers } from './support/audience';
import { cpuMs } from './support/usage';

async function measure(viewers: number): Promise<object> {
  const server = await startServer();
  const meeting = await server.createMeeting();
  const presenter = await connect(meeting.join('Presenter', 'MODERATOR'));
  const seats = await seatViewers(meeting, viewers);
  const audience = new Audience();
  const cost = async (work: () => Promise<number>): Promise<[string, number]> => {
    const before = cpuMs(server.child);
    const result = await work();
    return [((cpuMs(server.child) - before) / viewers).toFixed(2), result];
  };

  const [joinMs] = await cost(() => audience.order('connect', seats, viewers));
  await server.restart();
  const [returnMs, refused] = await cost(() => audience.order('reconnect'));

  await presenter.must('polls.start', { type: 'YN' });
  const pollId = presenter.all('polls')[0]?.id;
  const vote = (): Promise<number> =>
    audience.order('callAll', 'polls.vote', { pollId, answerIds: [0] });
  const [voteMs] = await cost(vote);
  await vote();
  await presenter.must('polls.publish', {});
  const { answers } = await until(() => presenter.all('polls')[0]?.result);
  if (answers[0]?.votes !== viewers) throw new Error(`${answers[0]?.votes} votes were counted.`);
  if (seats[0]) await audience.verify(seats[0]);

  closeClients();
  await Promise.all([audience.close(), server.stop()]);
  return {
    'ms per join': joinMs,
    'ms per reconnect': returnMs,
    refused,
    'ms per vote': voteMs,
    'votes counted': viewers,
  };
}

export default async function storm(): Promise<void> {
  console.log('Server CPU when all join at once, return after kill -9, and vote twice at once');
  console.table({ '500 viewers': await measure(500), '5000 viewers': await measure(5000) });
}
