import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { openSqliteStore } from '../../server/store/sqlite';
import { requireProgram } from '../../tests/support/programs';
import { storeRecordedClass } from '../../tests/support/recordedClass';
import { startServer, until, type TestServer } from '../../tests/support/server';
import { percentile } from './support/usage';

const LENGTHS = { short: 12 * 60, long: 120 * 60 };
const RUNS = 3;
const SEEKS = 15;
/** The player is waiting for neither the stage nor the sound. */
const READY = 'main.playback-stage:not([data-waiting])';

/** From the `end` call until a browser could play. Also gives the server's share of that. */
async function playableMs(
  server: TestServer,
  page: Page,
  meetingID: string,
): Promise<[number, number]> {
  const start = performance.now();
  await server.api('end', { meetingID });
  const link = await until(async () => {
    const answer = await (await fetch(server.apiUrl('getRecordings', { meetingID }))).text();
    return /<url>(.*?)<\/url>/.exec(answer)?.[1];
  });
  const listedMs = performance.now() - start;
  await page.goto(link);
  await page.waitForFunction((ready) => document.querySelector(ready), READY);
  return [performance.now() - start, listedMs];
}

// Text, since the loader would wrap a function in helpers that the page lacks.
const seekScript = (seconds: number): string => `(async () => {
  const slider = document.querySelector('[type=range]');
  const start = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(slider, ${seconds});
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  do await new Promise((resolve) => setTimeout(resolve, 2));
  while (!document.querySelector('${READY}'));
  return performance.now() - start;
})()`;

export default async function recordings(): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'lectern-bench-'));
  const store = await openSqliteStore(dataDir);
  const classes = Array.from({ length: RUNS }).flatMap((_, run) =>
    Object.entries(LENGTHS).map(([name, seconds]) => ({ id: `${name}-${run}`, seconds })),
  );
  for (const each of [{ id: 'warm-up', seconds: 10 }, ...classes])
    await storeRecordedClass(store, each);
  await store.close();

  const server = await startServer({ DATA_DIR: dataDir });
  const browser = await chromium.launch({ executablePath: requireProgram('chromium') });
  const page = await browser.newPage();
  // This call waits until the server has taken the stored meetings over.
  await server.api('getMeetings');
  await playableMs(server, page, 'warm-up');
  const samples: { seconds: number; what: string; ms: number }[] = [];
  for (const { id, seconds } of classes) {
    const [playable, listed] = await playableMs(server, page, id);
    samples.push(
      { seconds, what: 'listed', ms: listed },
      { seconds, what: 'playable', ms: playable },
    );
    for (let seek = 1; seek <= SEEKS; seek++) {
      const ms = await page.evaluate<number>(
        seekScript(Math.floor(((seek * 0.618) % 1) * seconds)),
      );
      samples.push({ seconds, what: 'seek', ms });
    }
  }

  const labels = {
    playable: 'From the end until playable (aim: at most 2)',
    listed: '  of that, until the server lists it',
    seek: 'A seek (aim: at most 2)',
  };
  for (const [what, label] of Object.entries(labels)) {
    const median = (seconds: number): number =>
      percentile(
        samples
          .filter((each) => each.what === what && each.seconds === seconds)
          .map(({ ms }) => ms),
        0.5,
      );
    const [short, long] = [median(LENGTHS.short), median(LENGTHS.long)];
    console.log(
      `${label}: ${short.toFixed(0)} ms for 12 minutes, ${long.toFixed(0)} ms for 2 hours, ratio ${(long / short).toFixed(2)}`,
    );
  }
  await browser.close();
  await server.stop();
}
