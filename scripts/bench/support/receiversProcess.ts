// Real WebRTC receivers, each with its own socket, in a process of their own.
import type { Tile } from '../../../shared/meeting/media/signalling';
import { connect, type TestClient } from '../../../tests/support/client';
import { receive, TestReceiver } from '../../../tests/support/rtcPeers';
import type { Seat } from '../../../tests/support/server';
import { times } from './usage';

const AT_ONCE = 25;

let clients: TestClient[] = [];
let receivers: TestReceiver[] = [];

const orders = {
  async enter(seats: Seat[]): Promise<number> {
    clients = await times(seats.length, (index) => connect(seats[index] as Seat), AT_ONCE);
    return clients.length;
  },
  async receive(tiles: Tile[]): Promise<number> {
    const one = (index: number): Promise<TestReceiver> =>
      receive(clients[index] as TestClient, tiles, new TestReceiver(false));
    receivers = await times(clients.length, one, AT_ONCE);
    return receivers.length;
  },
  /** How many packets have arrived in all. */
  count: (): Promise<number> =>
    Promise.resolve(receivers.reduce((sum, { packets }) => sum + packets, 0)),
};

export type Orders = typeof orders;

// The WebRTC library's threads would hold up an ordinary exit.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', ({ order, argument }: { order: keyof Orders; argument: never }) => {
  void orders[order](argument).then((result) => process.send?.(result));
});
