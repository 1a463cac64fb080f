import { z } from 'zod';
import { defineCall, defineEvent, type MeetingEvent } from '../feature';
import { put, remove, type State } from '../state';
import { PRESENTER_CURSOR } from './documents';
import { asAuthor } from './editing';

/** Both coordinates of a cursor that has left the slide. */
const AWAY = -1;

const CURSOR_RATE = { perSecond: 60, burst: 120 };

const position = { x_percent: z.number(), y_percent: z.number() };

export const presenterCursorMoved = defineEvent({
  name: 'presentation_cursor_updated_message',
  channel: 'presentation',
  passing: true,
  payload: z.object(position),
  apply: (_state, { x_percent: x, y_percent: y }) => [
    x === AWAY && y === AWAY
      ? remove('cursors', PRESENTER_CURSOR)
      : put('cursors', { id: PRESENTER_CURSOR, name: '', byViewer: false, x, y }),
  ],
});

const userCursorMoved = defineEvent({
  name: 'whiteboard_cursor_updated_message',
  channel: 'whiteboard',
  passing: true,
  payload: z.object({ ...position, userid: z.string(), name: z.string(), viewer: z.boolean() }),
  apply: (_state, { x_percent: x, y_percent: y, userid: id, name, viewer: byViewer }) => [
    x === AWAY && y === AWAY ? remove('cursors', id) : put('cursors', { id, name, byViewer, x, y }),
  ],
});

function cursorEvent(state: State, userId: string, x: number, y: number): MeetingEvent {
  const user = state.get('users', userId);
  const place = { x_percent: x, y_percent: y };
  if (!user || user.presenter) return presenterCursorMoved.create(place);
  const viewer = asAuthor(user).byViewer;
  return userCursorMoved.create({ ...place, userid: userId, name: user.name, viewer });
}

/** More of the slide may be on someone's screen than the presenter shows. */
const fraction = z.number().min(-100).max(100);

export const cursorEvents = [presenterCursorMoved, userCursorMoved];

export const cursorCalls = {
  'whiteboard.moveCursor': defineCall({
    params: z.object({ x: fraction, y: fraction }),
    right: 'draw',
    passing: true,
    rate: CURSOR_RATE,
    decide: (state, { x, y }, { userId }) => [cursorEvent(state, userId, x, y)],
  }),
  'whiteboard.hideCursor': defineCall({
    params: z.object({}),
    right: 'draw',
    passing: true,
    rate: CURSOR_RATE,
    decide: (state, _params, { userId }) => [cursorEvent(state, userId, AWAY, AWAY)],
  }),
};
