import { openMongoStore } from '../../server/store/mongo';
import { openSqliteStore } from '../../server/store/sqlite';
import { startServer } from './server';
import { startMongo, startRedis } from './services';

export const SET_UPS = ['the embedded bus and store', 'Redis and MongoDB'];

/** Starts a server on one of `SET_UPS`, with the services that it needs. */
export async function startOn(setUp) {
  const services = setUp === SET_UPS[0] ? [] : await Promise.all([startRedis(), startMongo()]);
  const [redis, mongo] = services;
  const server = await startServer(mongo ? { REDIS_URL: redis.url, MONGO_URL: mongo.url } : {});
  return {
    server,
    /** Opens the server's store, once the server has been stopped. */
    openStore: () => (mongo ? openMongoStore(mongo.url) : openSqliteStore(server.dataDir)),
    async stop() {
      await server.stop();
      await Promise.all(services.map((service) => service.stop()));
    },
  };
}
