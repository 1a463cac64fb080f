// What forwarding costs on the forwarder and on Janus, given the same work. BENCH_LISTENERS sets
// the size of the hall.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setPriority } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { currentSlide } from '../../shared/meeting/slides/documents';
import { closeClients, connect, type TestClient } from '../../tests/support/client';
import { BACK_ENDS, childPid, startMediaServer } from '../../tests/support/mediaServices';
import { findProgram } from '../../tests/support/programs';
import { closePeers, send, speak } from '../../tests/support/rtcPeers';
import type { CreatedMeeting, TestServer } from '../../tests/support/server';
import type { Orders } from './support/receiversProcess';
import { cpuMs, percentile, times } from './support/usage';

const LISTENERS = Number(process.env.BENCH_LISTENERS ?? 500);
const VIEWERS = Math.ceil(LISTENERS / 5);
const MICROPHONES = 20;
const WARM_UP_MS = 2000;
const MEASURE_MS = 6000;
const DELAY_SAMPLES = 30;
/** What a test sender makes of one voice, and of one large camera picture. */
const PACKETS_PER_SECOND = { voice: 50, camera: 100 };

interface Load {
  cores: number;
  /** For each receiver. */
  packetsPerSecond: number;
  microsecondsPerPacket: number;
}

class Receivers {
  private readonly child = fork(new URL('./support/receiversProcess.ts', import.meta.url));

  constructor(readonly size: number) {
    // They stand for other people's machines, so they must not take the server's turn.
    if (this.child.pid) setPriority(this.child.pid, 10);
  }

  async order<Name extends keyof Orders>(
    order: Name,
    ...[argument]: Parameters<Orders[Name]>
  ): Promise<number> {
    this.child.send({ order, argument });
    const failed = once(this.child, 'exit').then(() =>
      Promise.reject(new Error('The receivers failed.')),
    );
    const [result] = (await Promise.race([once(this.child, 'message'), failed])) as [number];
    return result;
  }

  async enter(meeting: CreatedMeeting): Promise<void> {
    this.child.setMaxListeners(0);
    await this.order('enter', await times(this.size, (index) => meeting.join(`Receiver ${index}`)));
  }

  /** The work of the process `pid`, set against the packets that really arrive. */
  async load(pid: number | undefined): Promise<Load> {
    await delay(WARM_UP_MS);
    const read = async (): Promise<[number, number, number]> => [
      await this.order('count'),
      cpuMs({ pid } as ChildProcess),
      performance.now(),
    ];
    const before = await read();
    await delay(MEASURE_MS);
    const [packets = 0, cpu = 0, elapsedMs = 0] = (await read()).map(
      (value, at) => value - (before[at] ?? 0),
    );
    return {
      cores: cpu / elapsedMs,
      packetsPerSecond: (packets * 1000) / elapsedMs / this.size,
      microsecondsPerPacket: (cpu * 1000) / packets,
    };
  }

  close(): void {
    this.child.kill('SIGKILL');
  }
}

/** The median time until a chat line, and a shape, shows at another user. */
async function delays(
  teacher: TestClient,
  writers: TestClient[],
  witness: TestClient,
): Promise<number[]> {
  const slideId = currentSlide(teacher.documents)?.id ?? '';
  const timed = async (
    collection: 'chat' | 'shapes',
    act: () => Promise<unknown>,
  ): Promise<number> => {
    await delay(80);
    const startedAt = performance.now();
    const seen = new Promise<number>((resolve) => {
      const stop = witness.documents.subscribe(collection, () => {
        stop();
        resolve(performance.now() - startedAt);
      });
    });
    return (await Promise.all([seen, act()]))[0];
  };
  const write = (index: number): Promise<number> =>
    timed('chat', () =>
      (writers[index % writers.length] ?? teacher).must('chat.send', { text: 'Why?' }),
    );
  const draw = (): Promise<number> => {
    const shapes = [{ shapeId: crypto.randomUUID(), type: 'line' as const, points: [1, 1, 9, 9] }];
    return timed('shapes', () => teacher.must('whiteboard.add', { slideId, shapes }));
  };
  const samples = [await times(DELAY_SAMPLES, write, 1), await times(DELAY_SAMPLES, draw, 1)];
  return samples.map((each) => percentile(each, 0.5));
}

function printLoad(what: string, count: number, load: Load, expected: number): void {
  console.log(
    `  ${count} ${what}: ${(load.cores * 100).toFixed(0)} % of a core, ` +
      `${Math.round(count / load.cores)} per core, ${load.microsecondsPerPacket.toFixed(1)} µs a packet, ` +
      `${((load.packetsPerSecond / expected) * 100).toFixed(0)} % delivered`,
  );
}

async function inMeeting<Result>(
  server: TestServer,
  size: number,
  work: (teacher: TestClient, students: TestClient[], receivers: Receivers) => Promise<Result>,
): Promise<Result> {
  const meeting = await server.createMeeting();
  const teacher = await connect(meeting.join('Teacher', 'MODERATOR'));
  const students = await times(MICROPHONES, (index) => connect(meeting.join(`Student ${index}`)));
  const receivers = new Receivers(size);
  try {
    await receivers.enter(meeting);
    return await work(teacher, students, receivers);
  } finally {
    await server.api('end', { meetingID: meeting.meetingID });
    receivers.close();
    closePeers();
    closeClients();
  }
}

async function measure(server: TestServer, mediaPid: () => number | undefined): Promise<Load[]> {
  const sound = await inMeeting(server, LISTENERS, async (teacher, [witness, ...writers], hall) => {
    const silent = await delays(teacher, writers, witness ?? teacher);
    await speak(teacher, 1);
    await hall.order('receive', []);
    const load = await hall.load(mediaPid());
    printLoad('listeners', LISTENERS, load, PACKETS_PER_SECOND.voice);
    (await delays(teacher, writers, witness ?? teacher)).forEach((ms, index) => {
      const without = silent[index] ?? NaN;
      console.log(
        `  median ${index === 0 ? 'chat' : 'drawing'} delay: ${ms.toFixed(1)} ms, against ` +
          `${without.toFixed(1)} ms with no sound (${(ms / without).toFixed(2)}×; aim: 2×)`,
      );
    });
    return load;
  });
  const video = await inMeeting(server, VIEWERS, async (teacher, students, viewers) => {
    const camera = await send(teacher, 'camera', 1);
    await viewers.order('receive', [{ userId: teacher.userId, source: 'camera', size: 'large' }]);
    const load = await viewers.load(mediaPid());
    printLoad('viewers of 880 kbit/s', VIEWERS, load, PACKETS_PER_SECOND.camera);
    camera.close();
    const packets: string[] = [];
    for (const speakers of [students.slice(0, 3), students.slice(3)]) {
      await Promise.all(speakers.map((student) => speak(student, 2)));
      packets.push((await viewers.load(mediaPid())).packetsPerSecond.toFixed(0));
    }
    console.log(
      `  packets a second to a listener with 3 and ${MICROPHONES} talking: ${packets.join(' and ')}`,
    );
    return load;
  });
  return [sound, video];
}

export default async function media(): Promise<void> {
  const loads: Load[][] = [];
  for (const backEnd of BACK_ENDS) {
    if (backEnd === 'Janus' && !findProgram('janus'))
      return console.log('Install janus to compare.');
    console.log(`On ${backEnd}:`);
    const { server, stop } = await startMediaServer(backEnd);
    const mediaPid = (): number | undefined =>
      backEnd === 'Janus'
        ? childPid(process.pid, 'janus.jcfg')
        : childPid(server.child?.pid, 'forwarder.process');
    loads.push(await measure(server, mediaPid).finally(stop));
  }
  const [ours = [], theirs = []] = loads;
  const [sound, video] = ours.map((load, index) =>
    (load.microsecondsPerPacket / (theirs[index]?.microsecondsPerPacket ?? NaN)).toFixed(2),
  );
  console.log(
    `The forwarder's CPU for each packet: ${sound}× Janus's for sound, ${video}× for video (aim: 1.5×)`,
  );
}
