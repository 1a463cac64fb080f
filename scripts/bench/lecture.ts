import { measureLectern, measureRelay } from './support/hall';
import { chatLine, lectureMix } from './support/workloads';

const VIEWERS = 1000;

const runs = [
  { name: 'lecture mix, 100/s', aim: '0.20', workload: lectureMix, perSecond: 100, seconds: 10 },
  { name: 'lecture mix, 20/s', aim: '', workload: lectureMix, perSecond: 20, seconds: 10 },
  { name: 'chat, 100/s', aim: '0.33', workload: chatLine, perSecond: 100, seconds: 5 },
];

export default async function lecture(): Promise<void> {
  const lectern = await measureLectern(VIEWERS, runs);
  const relay = await measureRelay(VIEWERS, runs);
  console.log(`${VIEWERS} viewers beside a plain Socket.IO room relay, without media`);
  const rows = runs.flatMap(({ name, aim }, index) => {
    const [ours, theirs] = [lectern[index], relay[index]];
    if (!ours || !theirs) return [];
    const row = {
      'µs per delivery': ours.cpuMicroseconds.toFixed(2),
      "relay's µs": theirs.cpuMicroseconds.toFixed(2),
      ratio: (ours.cpuMicroseconds / theirs.cpuMicroseconds).toFixed(2),
      aim,
      'p99 ms': ours.p99Ms.toFixed(0),
      "relay's p99": theirs.p99Ms.toFixed(0),
      'peak MB': ours.peakMb.toFixed(0),
    };
    return [[name, row] as const];
  });
  console.table(Object.fromEntries(rows));
}
