import { z } from 'zod';
import { refuse, type Refusal } from '../../protocol/socket';
import { defineCall, type MeetingEvent } from '../feature';
import type { State } from '../state';
import { idSchema } from '../text';
import {
  MAX_SHAPES_PER_CALL,
  shapeKey,
  type Author,
  type PlacedShape,
  type ShapeDocument,
  type Step,
} from './documents';
import { asAuthor, changeShapes, mayChange, weightOf } from './editing';
import { placeShape, shapeRemoved, whiteboardCleared } from './events';
import { stepTaken, versionsOf } from './history';
import { newShapeSchema, shapeChangeSchema, shapeIdSchema } from './params';

export const MAX_SHAPES_PER_SLIDE = 10_000;
const MAX_SHAPES_PER_MEETING = 200_000;
/** In points. An hour of unbroken handwriting is about 200,000. */
export const MAX_SLIDE_WEIGHT = 400_000;
const MAX_MEETING_WEIGHT = 4_000_000;

/** Handwriting is several strokes a second, and arrives all at once after a reconnect. */
const EDITING_RATE = { perSecond: 30, burst: 300 };

type Outcome = MeetingEvent[] | Refusal;

interface Edit {
  written?: (PlacedShape & { order?: number })[];
  removed?: string[];
  reverses?: { stack: Step['stack']; step: number };
}

function editorOf(state: State, userId: string): Author {
  const user = state.get('users', userId);
  return user ? asAuthor(user) : { authorId: userId, authorName: '', byViewer: false };
}

function hasRoom(state: State, slideId: string, written: PlacedShape[]): boolean {
  let [count, weight] = [0, 0];
  for (const shape of written) {
    const replaced = state.get('shapes', shapeKey(slideId, shape.shapeId));
    count += replaced ? 0 : 1;
    weight += weightOf(shape) - weightOf(replaced);
  }
  if (count === 0 && weight <= 0) return true;
  const meetingWeight = [...state.all('boards')].reduce((sum, board) => sum + board.weight, 0);
  return (
    state.where('shapes', slideId).size + count <= MAX_SHAPES_PER_SLIDE &&
    state.count('shapes') + count <= MAX_SHAPES_PER_MEETING &&
    (state.get('boards', slideId)?.weight ?? 0) + weight <= MAX_SLIDE_WEIGHT &&
    meetingWeight + weight <= MAX_MEETING_WEIGHT
  );
}

/** The events of one step in a user's history, if the user may take it. */
function edit(state: State, userId: string, slideId: string, changes: Edit): Outcome {
  const { written = [], removed = [], reverses } = changes;
  if (!state.get('slides', slideId)) return refuse('slide_not_found');
  const writtenIds = written.map(({ shapeId }) => shapeId);
  const touched = findShapes(state, slideId, [...writtenIds, ...removed]);
  const editor = editorOf(state, userId);
  if (![...touched, ...written].every((shape) => mayChange(editor, shape))) {
    return refuse('not_your_shape');
  }
  if (!hasRoom(state, slideId, written)) return refuse('whiteboard_full');
  if (written.length + removed.length === 0) return [];
  const onBoard = { requester_id: userId, whiteboard_id: slideId };
  const clears = removed.length > 1 && removed.length === state.where('shapes', slideId).size;
  return [
    stepTaken.create({ ...onBoard, written: writtenIds, removed, ...(reverses && { reverses }) }),
    ...(clears
      ? [whiteboardCleared.create(onBoard)]
      : removed.map((shape_id) => shapeRemoved.create({ ...onBoard, shape_id }))),
    ...written.map((shape) => placeShape(shape, { by: userId, order: shape.order })),
  ];
}

/** Those that are still there: someone else may have erased the rest a moment ago. */
function findShapes(state: State, slideId: string, shapeIds: string[]): ShapeDocument[] {
  return [...new Set(shapeIds)].flatMap((id) => state.get('shapes', shapeKey(slideId, id)) ?? []);
}

function reverse(state: State, userId: string, slideId: string, stack: Step['stack']): Outcome {
  const steps = state.get('drawingHistories', userId)?.steps ?? [];
  const editor = editorOf(state, userId);
  for (const step of steps.toReversed()) {
    if (step.slideId !== slideId || step.stack !== stack) continue;
    // What someone else has erased since stays erased, or a clear could be undone by its target.
    const versions = versionsOf(state, userId, step).filter(({ shapeId, before, left }) => {
      const now = state.get('shapes', shapeKey(slideId, shapeId));
      const allowed = [now, before].every((shape) => !shape || mayChange(editor, shape));
      return allowed && left === (now !== undefined);
    });
    if (versions.length === 0) continue;
    return edit(state, userId, slideId, {
      written: versions.flatMap(({ before }) => before ?? []).sort((a, b) => a.order - b.order),
      removed: versions.filter(({ before }) => !before).map(({ shapeId }) => shapeId),
      reverses: { stack, step: step.number },
    });
  }
  return refuse(stack === 'undo' ? 'nothing_to_undo' : 'nothing_to_redo');
}

const onSlide = z.object({ slideId: idSchema });
const shapeIds = z.array(shapeIdSchema).min(1).max(MAX_SHAPES_PER_CALL);
const drawing = { right: 'draw', rate: EDITING_RATE } as const;

export const shapeCalls = {
  'whiteboard.add': defineCall({
    ...drawing,
    params: onSlide.extend({ shapes: z.array(newShapeSchema).min(1).max(MAX_SHAPES_PER_CALL) }),
    decide(state, { slideId, shapes }, { userId }) {
      const author = editorOf(state, userId);
      if (author.byViewer && shapes.some(({ type }) => type === 'poll_result')) {
        return refuse('forbidden');
      }
      const written = shapes.map((shape) => ({ ...shape, ...author, slideId }));
      return edit(state, userId, slideId, { written });
    },
  }),
  'whiteboard.change': defineCall({
    ...drawing,
    params: onSlide.extend({ shapeIds, change: shapeChangeSchema }),
    decide(state, { slideId, shapeIds, change }, { userId }) {
      const shapes = findShapes(state, slideId, shapeIds);
      if (shapes.length === 0) return refuse('shape_not_found');
      return edit(state, userId, slideId, { written: changeShapes(shapes, change) });
    },
  }),
  'whiteboard.erase': defineCall({
    ...drawing,
    params: onSlide.extend({ shapeIds }),
    decide(state, { slideId, shapeIds }, { userId }) {
      const removed = findShapes(state, slideId, shapeIds).map(({ shapeId }) => shapeId);
      return edit(state, userId, slideId, { removed });
    },
  }),
  /** Erases all that the caller may erase. */
  'whiteboard.clear': defineCall({
    ...drawing,
    params: onSlide,
    decide(state, { slideId }, { userId }) {
      const editor = editorOf(state, userId);
      const removed = [...state.where('shapes', slideId).values()]
        .filter((shape) => mayChange(editor, shape))
        .map(({ shapeId }) => shapeId);
      return edit(state, userId, slideId, { removed });
    },
  }),
  'whiteboard.undo': defineCall({
    ...drawing,
    params: onSlide,
    decide: (state, { slideId }, { userId }) => reverse(state, userId, slideId, 'undo'),
  }),
  'whiteboard.redo': defineCall({
    ...drawing,
    params: onSlide,
    decide: (state, { slideId }, { userId }) => reverse(state, userId, slideId, 'redo'),
  }),
};
