// Reads another process's use of the machine from /proc, so the benchmarks need Linux.
import type { ChildProcess } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

type Process = Pick<ChildProcess, 'pid'> | undefined;

/** User and system time of all its threads. */
export function cpuMs(child: Process): number {
  const folder = `/proc/${child?.pid}/task`;
  const nanoseconds = (task: string): number =>
    parseInt(readFileSync(`${folder}/${task}/schedstat`, 'utf8'));
  return readdirSync(folder).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e6;
}

/** Resident memory now, or the most that it has been. */
export function memoryMb(child: Process, when: 'now' | 'peak' = 'now'): number {
  const status = readFileSync(`/proc/${child?.pid}/status`, 'utf8');
  const pattern = when === 'now' ? /VmRSS:\s*(\d+)/ : /VmHWM:\s*(\d+)/;
  return Number(pattern.exec(status)?.[1]) / 1024;
}

export function percentile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? NaN;
}

/** A clock that all processes on the machine share. */
export const wallMs = (): number => Number(process.hrtime.bigint() / 1000n) / 1000;

/** Does `work` for each index, a few at a time. */
export async function times<Result>(
  count: number,
  work: (index: number) => Promise<Result>,
  atOnce = 50,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const worker = async (): Promise<void> => {
    for (let index = next++; index < count; index = next++) results[index] = await work(index);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
  return results;
}
