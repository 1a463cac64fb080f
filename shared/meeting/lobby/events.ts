import { z } from 'zod';
import { defineEvent } from '../feature';
import { patch, put, remove, single, type Change, type State } from '../state';
import { servedBefore, type LobbyDocument, type TicketRun } from './documents';

const lobbyOf = (state: State, meetingId: string): LobbyDocument =>
  single(state, 'lobby') ?? { id: meetingId, message: '', served: [] };

function joinRuns(runs: TicketRun[]): TicketRun[] {
  const joined: TicketRun[] = [];
  for (const [start, end] of runs.sort(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && last[1] >= start) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

function leaveLine(state: State, userIds: string[], meetingId: string): Change[] {
  const guests = userIds.flatMap((id) => state.get('guests', id) ?? []);
  if (guests.length === 0) return [];
  const lobby = lobbyOf(state, meetingId);
  const runs = guests.map(({ ticket }): TicketRun => [ticket, ticket + 1]);
  return [
    ...guests.map(({ id }) => remove('guests', id)),
    put('lobby', { ...lobby, served: joinRuns([...lobby.served, ...runs]) }),
  ];
}

export const guestArrived = defineEvent({
  name: 'guest_arrived_message',
  channel: 'users',
  payload: z.object({ userid: z.string(), name: z.string() }),
  apply(state, { userid, name }, { meetingId }) {
    if (state.get('guests', userid)) return [];
    const served = servedBefore(lobbyOf(state, meetingId).served, Infinity);
    return [put('guests', { id: userid, name, ticket: served + state.count('guests') })];
  },
});

export const guestLeft = defineEvent({
  name: 'guest_left_message',
  channel: 'users',
  payload: z.object({ userid: z.string() }),
  apply: (state, { userid }, { meetingId }) => leaveLine(state, [userid], meetingId),
});

export const guestsAnswered = defineEvent({
  name: 'guests_answered_message',
  channel: 'users',
  private: true,
  payload: z.object({
    userids: z.array(z.string()),
    status: z.enum(['admitted', 'denied']),
    message: z.string(),
    answered_by: z.string(),
  }),
  apply: (state, { userids, status, message }, { meetingId }) => [
    ...leaveLine(state, userids, meetingId),
    ...userids.flatMap((id) => patch(state, 'seats', id, { status, message })),
  ],
});

/** For one guest, or with no `userid` for all of them. */
export const lobbyMessageSet = defineEvent({
  name: 'lobby_message_set_message',
  channel: 'users',
  private: true,
  payload: z.object({ userid: z.string().optional(), message: z.string() }),
  apply: (state, { userid, message }, { meetingId }) =>
    userid === undefined
      ? [put('lobby', { ...lobbyOf(state, meetingId), message })]
      : patch(state, 'seats', userid, { message }),
});
