import { measureLectern } from './support/hall';
import { lectureMix } from './support/workloads';

export default async function scale(): Promise<void> {
  const rows: Record<string, object> = {};
  for (const viewers of [100, 1000, 10_000]) {
    const [figures] = await measureLectern(viewers, [
      { workload: lectureMix, perSecond: 100, seconds: 10 },
    ]);
    if (!figures) continue;
    rows[`${viewers} viewers`] = {
      'µs per delivery': figures.cpuMicroseconds.toFixed(2),
      'p99 ms': figures.p99Ms.toFixed(0),
      'peak MB': figures.peakMb.toFixed(0),
      'KB per viewer': ((figures.peakMb * 1024) / viewers).toFixed(0),
    };
  }
  console.log('The lecture mix at 100 events a second, without media');
  console.table(rows);
}
