// One slow browser in a crowded meeting, beside the same browser in a small, silent one.
import { setTimeout as delay } from 'node:timers/promises';
import { chromium, type Page } from '@playwright/test';
import { closeClients, connect, type TestClient } from '../../tests/support/client';
import { requireProgram } from '../../tests/support/programs';
import { startServer, type CreatedMeeting } from '../../tests/support/server';
import { Audience, seatViewers } from './support/audience';
import { percentile, times } from './support/usage';

const USERS = Number(process.env.BENCH_USERS ?? 5000);
const CPU_SLOWDOWN = 4;
const WRITERS = 20;
const HISTORY_PER_WRITER = 40;
const LINES_PER_SECOND = 20;
const SENTENCE = 'Could you say again why there are two tides a day and not just one?';
const KEY_GAP_MS = 120;
/** The browser does not report a quicker key, so each of those counts as this. */
const LEAST_REPORTED_MS = 16;
const SCROLL_FRAMES = 240;
const PATIENCE_MS = 180_000;
const SCROLL_PX_PER_FRAME = 20;

/** Keeps the room busy with chat, reactions and visits until the signal is given. */
async function bustle(
  meeting: CreatedMeeting,
  writers: TestClient[],
  signal: AbortSignal,
): Promise<void> {
  const visit = async (): Promise<unknown> =>
    (await connect(meeting.join('Visitor'))).call('users.leave', {});
  for (let n = 0; !signal.aborted; n++) {
    const writer = writers[n % writers.length];
    void writer?.call('chat.send', { text: `Is it the moon or the sun? (${n})` });
    if (n % 7 === 0) void writer?.call('users.setEmoji', { emoji: n % 3 ? 'happy' : 'confused' });
    if (n % LINES_PER_SECOND === 0) void visit().catch(() => undefined);
    await delay(1000 / LINES_PER_SECOND);
  }
}

/** From each key going down until the next paint, by the browser's own Event Timing. */
async function typingDelays(page: Page): Promise<number[]> {
  const box = page.getByRole('textbox', { name: 'Message' });
  const timing = await page.evaluateHandle((durationThreshold) => {
    const entries: PerformanceEntry[] = [];
    const observer = new PerformanceObserver((list) => entries.push(...list.getEntries()));
    const options = { type: 'event', durationThreshold };
    observer.observe(options);
    return { entries, observer };
  }, LEAST_REPORTED_MS);
  await box.pressSequentially(SENTENCE, { delay: KEY_GAP_MS });
  if ((await box.inputValue()) !== SENTENCE) throw new Error('Keystrokes were lost.');
  const reported = await timing.evaluate(({ entries, observer }) =>
    [...entries, ...observer.takeRecords()]
      .filter(({ name }) => name === 'keydown')
      .map(({ duration }) => duration),
  );
  return [...SENTENCE].map((_, index) => reported[index] ?? LEAST_REPORTED_MS);
}

/** The time between frames while an element is scrolled by `step` pixels in each. */
function frameGaps(page: Page, selector: string, step: number): Promise<number[]> {
  return page.locator(selector).evaluate(
    async (element, { frames, step }) => {
      const gaps: number[] = [];
      for (let last = await new Promise(requestAnimationFrame); gaps.length < frames;) {
        element.scrollTop += step;
        const now = await new Promise(requestAnimationFrame);
        gaps.push(now - last);
        last = now;
      }
      return gaps;
    },
    { frames: SCROLL_FRAMES, step },
  );
}

async function searchMs(page: Page, name: string): Promise<number> {
  const startedAt = performance.now();
  await page.getByRole('searchbox').fill(name);
  await page.locator('.people-list').getByText(name, { exact: true }).waitFor();
  return performance.now() - startedAt;
}

async function measure(users: number, busy: boolean): Promise<Record<string, number>> {
  const server = await startServer();
  const audience = new Audience();
  const browser = await chromium.launch({ executablePath: requireProgram('chromium') });
  const quiet = new AbortController();
  try {
    const meeting = await server.createMeeting();
    const writers = await times(WRITERS, (n) => connect(meeting.join(`Writer ${n}`)));
    await times(WRITERS * HISTORY_PER_WRITER, async (n) =>
      writers[n % WRITERS]?.must('chat.send', { text: `Line ${n}` }),
    );
    const viewers = users - WRITERS - 1;
    await audience.order('connect', await seatViewers(meeting, viewers), 500);

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto((await meeting.join('Moderator', 'MODERATOR')).url);
    await page.getByRole('textbox', { name: 'Message' }).waitFor();
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Emulation.setCPUThrottlingRate', { rate: CPU_SLOWDOWN });
    if (busy) void bustle(meeting, writers, quiet.signal);

    const typing = await typingDelays(page);
    const chat = await frameGaps(page, '.chat-scroller', -SCROLL_PX_PER_FRAME);
    await page.getByRole('tab', { name: 'People' }).click();
    await page.locator('.person').nth(WRITERS).waitFor();
    const people = await frameGaps(page, '.people-list', SCROLL_PX_PER_FRAME / 2);
    return {
      'key to paint, median ms': percentile(typing, 0.5),
      'key to paint, p95 ms': percentile(typing, 0.95),
      'chat scroll, median frame ms': percentile(chat, 0.5),
      'chat scroll, p95 frame ms': percentile(chat, 0.95),
      'people scroll, p95 frame ms': percentile(people, 0.95),
      'elements in the page': await page.locator('*').count(),
      'search for one name, ms': await searchMs(page, `Viewer ${viewers - 1}`),
    };
  } finally {
    quiet.abort();
    closeClients();
    await Promise.all([browser.close(), audience.close(), server.stop()]);
  }
}

export default async function crowd(): Promise<void> {
  const small = await measure(50, false);
  const large = await measure(USERS, true);
  console.log(`Chromium with its CPU slowed ${CPU_SLOWDOWN} times, without media`);
  const rows = Object.entries(large).map(([figure, value]) => {
    const baseline = small[figure] ?? NaN;
    const row = {
      '50 users, silent': Math.round(baseline),
      [`${USERS} users, ${LINES_PER_SECOND} lines/s`]: Math.round(value),
      ratio: Number((value / baseline).toFixed(2)),
    };
    return [figure, row] as const;
  });
  console.table(Object.fromEntries(rows));
}
