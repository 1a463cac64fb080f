import { connect } from '../../tests/support/client';
import { startServer, type TestServer } from '../../tests/support/server';
import { startMongo, startRedis } from '../../tests/support/services';
import { percentile, times } from './support/usage';

const MEETINGS = 100;

/** How long each of the first node's meetings takes to answer a call made as the node goes. */
async function outagesMs(
  owner: TestServer,
  gateway: TestServer,
  fault: () => Promise<unknown>,
): Promise<number[]> {
  const clients = await times(
    MEETINGS,
    async () => {
      const seat = await (await owner.createMeeting()).join('Ana', 'MODERATOR');
      return connect({ ...seat, origin: gateway.url });
    },
    10,
  );
  const startedAt = performance.now();
  await fault();
  const outages = await Promise.all(
    clients.map(async (client) => {
      await client.must('chat.send', { text: 'Are we back?' });
      return performance.now() - startedAt;
    }),
  );
  await Promise.all(clients.map((client) => client.call('meetings.end', {})));
  return outages;
}

export default async function cluster(): Promise<void> {
  const alone = await startServer();
  const baseline = Math.max(...(await outagesMs(alone, alone, () => alone.restart())));
  await alone.stop();
  console.log(
    `${MEETINGS} meetings on a single server that is killed and started: the last answers after ${baseline.toFixed(0)} ms`,
  );

  const [redis, mongo] = await Promise.all([startRedis(), startMongo()]);
  const env = { REDIS_URL: redis.url, MONGO_URL: mongo.url };
  const survivor = await startServer(env);
  for (const signal of ['SIGKILL', 'SIGTERM'] as const) {
    const owner = await startServer(env);
    const outages = await outagesMs(owner, survivor, () => owner.kill(signal));
    const last = Math.max(...outages);
    console.log(
      `Taken over after ${signal}: median ${percentile(outages, 0.5).toFixed(0)} ms, the last ${last.toFixed(0)} ms (limit: 10,000), ${(last / baseline).toFixed(1)} times that restart`,
    );
    await owner.stop();
  }
  await Promise.all([survivor, redis, mongo].map((each) => each.stop()));
}
