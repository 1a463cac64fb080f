// What a new stroke costs a browser on a slide with 5,000 shapes, beside an empty one.
import { setTimeout as pause } from 'node:timers/promises';
import { chromium, type Browser, type Page } from '@playwright/test';
import { currentSlide } from '../../shared/meeting/slides/documents';
import { closeClients, connect, type TestClient } from '../../tests/support/client';
import { requireProgram } from '../../tests/support/programs';
import { startServer } from '../../tests/support/server';

const SHAPES = 5000;
const SHAPES_PER_CALL = 500;
const ROUNDS = 3;
const STROKES_PER_ROUND = 20;
const POINTS_PER_STROKE = 20;
/** About one point for each frame of the screen. */
const POINT_EVERY_MS = 16;
/** Less than this much CPU in a quarter of a second counts as rest. */
const RESTING_CPU_MS = 20;

const MEASURES = ['drawing', 'watching'].flatMap((who) => [
  `${who}, whole browser`,
  `${who}, main thread`,
]);

interface Screen {
  page: Page;
  /** Of all the browser's processes, so painting and compositing count too. */
  cpuMs(): Promise<number>;
  mainThreadMs(): Promise<number>;
}

/** The points of one of many wavy strokes that are spread over the slide. */
function wave(index: number): [number, number][] {
  const [x, y] = [5 + ((index * 37) % 800) / 10, 5 + ((index * 613) % 900) / 10];
  return Array.from({ length: POINTS_PER_STROKE }, (_, step) => [
    x + step / 2,
    y + Math.round(200 * Math.sin(step + index)) / 100,
  ]);
}

async function crowd(client: TestClient): Promise<void> {
  const slideId = currentSlide(client.documents)?.id ?? '';
  for (let first = 0; first < SHAPES; first += SHAPES_PER_CALL) {
    const shapes = Array.from({ length: SHAPES_PER_CALL }, (_, offset) => ({
      shapeId: `old-${first + offset}`,
      type: 'pencil' as const,
      points: wave(first + offset).flat(),
    }));
    await client.must('whiteboard.add', { slideId, shapes });
  }
}

async function open(browser: Browser, url: string): Promise<Screen> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  const devtools = await browser.newBrowserCDPSession();
  const cpuMs = async (): Promise<number> => {
    const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
    return processInfo.reduce((sum, { cpuTime }) => sum + 1000 * cpuTime, 0);
  };
  const inspector = await page.context().newCDPSession(page);
  await inspector.send('Performance.enable', { timeDomain: 'threadTicks' });
  const mainThreadMs = async (): Promise<number> => {
    const { metrics } = await inspector.send('Performance.getMetrics');
    return 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN);
  };
  return { page, cpuMs, mainThreadMs };
}

/** Waits until a screen shows so many shapes and has come to rest, and gives its two CPU times. */
async function settled({ page, cpuMs, mainThreadMs }: Screen, count: number): Promise<number[]> {
  await page.waitForFunction(
    (wanted) => document.querySelectorAll(':not(.slide-drafts) > [data-shape]').length === wanted,
    count,
    { polling: 500 },
  );
  for (let before = await cpuMs(); ;) {
    await pause(250);
    const now = await cpuMs();
    if (now - before < RESTING_CPU_MS) return [now, await mainThreadMs()];
    before = now;
  }
}

async function drawStrokes(page: Page): Promise<void> {
  const box = await page.locator('.slide-frame').boundingBox();
  if (!box) throw new Error('The slide is not shown.');
  for (let index = 0; index < STROKES_PER_ROUND; index++) {
    for (const [step, [x, y]] of wave(index * 11).entries()) {
      await page.mouse.move(box.x + (x * box.width) / 100, box.y + (y * box.height) / 100);
      if (step === 0) await page.mouse.down();
      await pause(POINT_EVERY_MS);
    }
    await page.mouse.up();
  }
}

/** The `MEASURES` for one stroke, on a slide that starts with `count` shapes. */
async function costs(author: Screen, onlooker: Screen, count: number): Promise<number[]> {
  const screens = [author, onlooker];
  const before = await Promise.all(screens.map((screen) => settled(screen, count)));
  await drawStrokes(author.page);
  const after = await Promise.all(
    screens.map((screen) => settled(screen, count + STROKES_PER_ROUND)),
  );
  return after
    .flat()
    .map((cpuMs, index) => (cpuMs - (before.flat()[index] ?? NaN)) / STROKES_PER_ROUND);
}

export default async function whiteboard(): Promise<void> {
  const executablePath = requireProgram('chromium');
  const server = await startServer();
  const browsers = await Promise.all([
    chromium.launch({ executablePath }),
    chromium.launch({ executablePath }),
  ]);
  try {
    const meeting = await server.createMeeting();
    const presenter = await connect(meeting.join('Ana', 'MODERATOR'));
    await crowd(presenter);
    await presenter.must('whiteboard.share', { everyone: true });
    const author = await open(browsers[0], (await meeting.join('Bo', 'MODERATOR')).url);
    const onlooker = await open(browsers[1], (await meeting.join('Cy')).url);
    await author.page.getByRole('button', { name: 'Pencil' }).click();

    const empty: number[][] = [];
    const crowded: number[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      await presenter.must('slides.addBlankPage', {});
      empty.push(await costs(author, onlooker, 0));
      await presenter.must('slides.goTo', { page: 1 });
      crowded.push(await costs(author, onlooker, SHAPES + round * STROKES_PER_ROUND));
    }
    console.log(
      `Browser CPU for a ${POINTS_PER_STROKE}-point stroke, mean of ${ROUNDS * STROKES_PER_ROUND}`,
    );
    for (const [index, who] of MEASURES.entries()) {
      const mean = (rounds: number[][]): number =>
        rounds.reduce((sum, round) => sum + (round[index] ?? NaN), 0) / ROUNDS;
      const [bare, full] = [mean(empty), mean(crowded)];
      console.log(
        `${who}: ${bare.toFixed(0)} ms on an empty slide, ${full.toFixed(0)} ms with ${SHAPES} shapes, ratio ${(full / bare).toFixed(2)} (aim: 2)`,
      );
    }
  } finally {
    closeClients();
    await Promise.all(browsers.map((browser) => browser.close()));
    await server.stop();
  }
}
