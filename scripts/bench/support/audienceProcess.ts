// The viewers' side of a benchmark, in a process of its own.
import { until, type Seat } from '../../../tests/support/server';
import { digest } from './digest';
import { percentile, times } from './usage';
import { Viewer } from './viewer';

const PATIENCE_MS = 300_000;

let viewers: Viewer[] = [];

async function connect(atOnce: number): Promise<number> {
  await times(viewers.length, async (index) => viewers[index]?.connect(), atOnce);
  return viewers.reduce((sum, viewer) => sum + viewer.refusals, 0);
}

const orders = {
  /** Both give the number of refusals. */
  connect(seats: Seat[], atOnce: number): Promise<number> {
    viewers = seats.map((seat) => new Viewer(seat));
    return connect(atOnce);
  },
  reconnect: (): Promise<number> => connect(viewers.length),

  /** Waits until everyone has had `lines` timed chat lines, and gives the 99th percentile of delay. */
  async delay(lines: number): Promise<number> {
    await until(() => viewers.every(({ delaysMs }) => delaysMs.length >= lines), PATIENCE_MS);
    return percentile(
      viewers.flatMap(({ delaysMs }) => delaysMs.splice(0)),
      0.99,
    );
  },

  /** Everyone makes the same call at once. Gives how many were accepted. */
  async callAll(method: string, params: unknown): Promise<number> {
    const answers = await Promise.all(viewers.map((viewer) => viewer.call(method, params)));
    return answers.filter(Boolean).length;
  },

  digests: (): Promise<string[]> =>
    Promise.resolve([...new Set(viewers.map((viewer) => digest(viewer.documents())))]),

  messageCounts: (): Promise<number[]> =>
    Promise.resolve([...new Set(viewers.map(({ messages }) => messages.length))]),
};

export type Orders = typeof orders;

process.on('disconnect', () => process.exit());
process.on('message', ({ order, args }: { order: keyof Orders; args: unknown[] }) => {
  const carryOut = orders[order] as (...args: unknown[]) => Promise<unknown>;
  void carryOut(...args).then((result) => process.send?.({ result }));
});
