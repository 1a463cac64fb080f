import { setTimeout as delay } from 'node:timers/promises';
import { TestClient } from '../../../tests/support/client';
import type { Seat } from '../../../tests/support/server';
import { currentSlide } from '../../../shared/meeting/slides/documents';
import { wallMs } from './usage';

export const DECK_PAGES = 3;

export interface Cast {
  presenter: TestClient;
  /** Enough of them that none passes a limit per user. */
  students: TestClient[];
  newSeat(): Promise<Seat>;
}

export interface Outcome {
  events: number;
  /** How many of them were timed chat lines. */
  lines: number;
}

/** Causes the event with this number. Resolves to whether it was a timed chat line. */
export type Workload = (cast: Cast, index: number) => Promise<boolean>;

function student({ students }: Cast, index: number): TestClient {
  const chosen = students[index % students.length];
  if (!chosen) throw new Error('The cast has no students.');
  return chosen;
}

export const chatLine: Workload = async (cast, index) => {
  const text = `Why are there two tides a day? (sent at ${wallMs()})`;
  await student(cast, index).must('chat.send', { text });
  return true;
};

/** Of each hundred: 40 cursor moves, 40 pieces of a stroke, 10 lines, 8 reactions, a visit, and now and then a slide. */
export const lectureMix: Workload = async (cast, index) => {
  const { presenter } = cast;
  const [round, place] = [Math.floor(index / 100), index % 100];
  const slideId = currentSlide(presenter.documents)?.id ?? '';
  const stroke = { shapeId: `stroke-${round}`, type: 'pencil' as const };
  const point = (at: number): number[] => [
    10 + at * 0.75,
    50 + Math.round(Math.sin(at) * 2000) / 100,
  ];

  if (place % 10 === 9) return chatLine(cast, Math.floor(index / 10));
  if (place === 4) {
    // The relay passes on these two calls where Lectern passes on the join and the leave.
    const visitor = new TestClient(await cast.newSeat());
    await visitor.must('chat.history', {});
    await visitor.call('users.leave', {});
  } else if (place === 94 && round % 5 === 4) {
    await presenter.must('slides.goTo', { page: 1 + ((round + 1) % DECK_PAGES) });
  } else if (place % 10 === 4) {
    const emoji = round % 2 === 0 ? 'happy' : 'confused';
    await student(cast, Math.floor(index / 10)).must('users.setEmoji', { emoji });
  } else if ([0, 2, 5, 7].includes(place % 10)) {
    presenter.send('whiteboard.moveCursor', { x: place / 100, y: (round % 10) / 10 });
  } else if (place === 1) {
    presenter.send('whiteboard.draft', { slideId, shape: { ...stroke, points: point(place) } });
  } else if (place === 93) {
    const points = Array.from({ length: 40 }, (_, at) => point(at * 2.5)).flat();
    await presenter.must('whiteboard.add', { slideId, shapes: [{ ...stroke, points }] });
  } else presenter.send('whiteboard.extend', { shapeId: stroke.shapeId, points: point(place) });
  return false;
};

/** Causes events at a steady rate, whether or not the server keeps up, and ends with a timed line. */
export async function play(
  cast: Cast,
  workload: Workload,
  perSecond: number,
  seconds: number,
): Promise<Outcome> {
  const startedAt = performance.now();
  const caused: Promise<boolean>[] = [];
  for (let index = 0; index < perSecond * seconds; index++) {
    const waitMs = startedAt + (index * 1000) / perSecond - performance.now();
    if (waitMs > 0) await delay(waitMs);
    caused.push(workload(cast, index));
  }
  const results = [...(await Promise.all(caused)), await chatLine(cast, 0)];
  return { events: results.length, lines: results.filter(Boolean).length };
}
