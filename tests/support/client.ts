import { LiveSession } from '../../client/sync/liveSession';
import { until } from './server';

const open = new Set();

/** The browser's own session, run in the test's process. It reconnects and resends by itself. */
export class TestClient extends LiveSession {
  /** Every snapshot and frame that has arrived. */
  received = [];

  /** `seat.origin` is read at each attempt, so a test can send the client to another node. */
  constructor(seat) {
    const { meetingId, userId, authToken } = seat;
    super({ meetingId, userId, authToken }, { origin: () => seat.origin });
    this.seat = seat;
    for (const event of ['snapshot', 'changes']) this.on(event, (data) => this.received.push(data));
    open.add(this);
  }

  get status() {
    return this.connection.get();
  }

  all(collection) {
    return [...this.documents.all(collection)];
  }

  get(collection, id) {
    return this.documents.get(collection, id);
  }

  fetch(path, init = {}) {
    const headers = { ...init.headers, authorization: this.authorization };
    return fetch(new URL(path, this.seat.origin), { ...init, headers });
  }

  /** Makes a call that must succeed, and gives its result. */
  async must(method, params = {}) {
    const answer = await this.call(method, params);
    if (!answer.ok) throw new Error(`${method} was refused: ${JSON.stringify(answer.error)}`);
    return answer.result;
  }

  /** Hangs up without leaving, as a closed tab does. */
  close() {
    open.delete(this);
    this.end({ code: 'left' });
  }
}

/** Resolves once the client is live, and throws the closing code if it is turned away. */
export async function connect(seat) {
  const client = new TestClient(await seat);
  await until(() => ['live', 'closed'].includes(client.status.state));
  if (client.status.state === 'closed') throw new Error(client.status.code);
  return client;
}

export function closeClients() {
  for (const client of open) client.close();
}
