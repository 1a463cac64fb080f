import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeClients, connect } from '../../../tests/support/client';
import { startServer, until, type Seat } from '../../../tests/support/server';
import { textDeck } from '../../../tests/support/textDeck';
import { Audience } from './audience';
import { cpuMs, memoryMb, times } from './usage';
import { DECK_PAGES, play, type Cast, type Workload } from './workloads';

const STUDENTS = 40;

export interface Run {
  workload: Workload;
  perSecond: number;
  seconds: number;
}

export interface Figures {
  /** Server CPU for each event and viewer. */
  cpuMicroseconds: number;
  p99Ms: number;
  peakMb: number;
}

interface Stage {
  server: ChildProcess | undefined;
  seat(name: string, role?: string): Promise<Seat>;
  ready?(cast: Cast): Promise<unknown>;
  verify(audience: Audience, witness: Seat): Promise<void>;
}

async function measure(stage: Stage, viewers: number, runs: Run[]): Promise<Figures[]> {
  const audience = new Audience();
  const cast = {
    presenter: await connect(stage.seat('Presenter', 'MODERATOR')),
    students: await times(STUDENTS, (index) => connect(stage.seat(`Student ${index}`))),
    newSeat: () => stage.seat('Visitor'),
  };
  await stage.ready?.(cast);
  const witness = await stage.seat('Viewer');
  const seats = [witness, ...(await times(viewers - 1, (index) => stage.seat(`Viewer ${index}`)))];
  await audience.order('connect', seats, 500);

  const figures: Figures[] = [];
  const warmUps = runs.slice(0, 1).map((run) => ({ ...run, seconds: 2 }));
  for (const { workload, perSecond, seconds } of [...warmUps, ...runs]) {
    const before = cpuMs(stage.server);
    const { events, lines } = await play(cast, workload, perSecond, seconds);
    const p99Ms = await audience.order('delay', lines);
    const cpuMicroseconds =
      ((cpuMs(stage.server) - before) * 1000) / events / (viewers + STUDENTS + 1);
    figures.push({ cpuMicroseconds, p99Ms, peakMb: memoryMb(stage.server, 'peak') });
  }
  await stage.verify(audience, witness);
  closeClients();
  await audience.close();
  return figures.slice(warmUps.length);
}

/** One meeting on the built server, with its embedded bus and store. */
export async function measureLectern(viewers: number, runs: Run[]): Promise<Figures[]> {
  const server = await startServer();
  const deck = await textDeck(Array.from({ length: DECK_PAGES }, (_, page) => `Slide ${page + 1}`));
  const meeting = await server.createMeeting({}, [deck]);
  const stage: Stage = {
    server: server.child,
    seat: meeting.join,
    ready: ({ presenter }) =>
      until(() => presenter.all('slides').filter(({ imageUrl }) => imageUrl).length === DECK_PAGES),
    verify: (audience, witness) => audience.verify(witness),
  };
  return measure(stage, viewers, runs).finally(() => server.stop());
}

export async function measureRelay(viewers: number, runs: Run[]): Promise<Figures[]> {
  const server = fork(new URL('./relayProcess.ts', import.meta.url));
  const [{ port }] = (await once(server, 'message')) as [{ port: number }];
  const origin = `http://127.0.0.1:${port}`;
  const stage: Stage = {
    server,
    seat: (userId) =>
      Promise.resolve({ origin, url: '', meetingId: 'room', userId, authToken: '-' }),
    async verify(audience) {
      const counts = await audience.order('messageCounts');
      if (counts.length !== 1) throw new Error('The relay lost messages.');
    },
  };
  return measure(stage, viewers, runs).finally(() => server.kill());
}
