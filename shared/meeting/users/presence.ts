import { z } from 'zod';
import { refuse } from '../../protocol/socket';
import { defineCall, followUp, SYSTEM, type MeetingEvent } from '../feature';
import { guestArrived, guestLeft } from '../lobby/events';
import { single, type State } from '../state';
import { idSchema, typedText } from '../text';
import { roleSchema, toBusUser } from './busUser';
import type { SeatDocument, UserDocument } from './documents';
import {
  presenterAssigned,
  seatDetailsSchema,
  userJoined,
  userLeft,
  userRegistered,
} from './events';
import { presenterOf } from './roster';

/** Joins per meeting, used or not. */
const MAX_TOKENS = 200_000;

export function joinEvent(state: State, seat: SeatDocument, now: number): MeetingEvent {
  const lockOnJoin = single(state, 'meetings')?.locks.lockOnJoin ?? false;
  const user: UserDocument = {
    id: seat.id,
    name: seat.name,
    role: seat.role,
    presenter: false,
    locked: seat.kept?.locked ?? (lockOnJoin && seat.role === 'VIEWER'),
    grants: [],
    emoji: 'none',
    handRaisedAt: null,
    inVoice: false,
    muted: true,
    listenOnly: false,
    cameras: [],
    avatarUrl: seat.avatarUrl,
    joinedAt: now,
  };
  return userJoined.create({ user: toBusUser(state, user) });
}

export function leaveEvents(
  state: State,
  userId: string,
  reason: 'left' | 'lapsed' | 'ejected',
): MeetingEvent[] {
  const user = state.get('users', userId);
  if (user) return [userLeft.create({ user: toBusUser(state, user), reason })];
  return state.get('guests', userId) ? [guestLeft.create({ userid: userId })] : [];
}

export function presenterEvent(state: State, user: UserDocument, assignedBy: string): MeetingEvent {
  return presenterAssigned.create({
    new_presenter_id: user.id,
    new_presenter_name: user.name,
    assigned_by: assignedBy,
    recorded: single(state, 'meetings')?.record ?? false,
  });
}

/** The external id of everyone who is in the meeting. */
export function peopleInside(state: State): Set<string> {
  return new Set([...state.all('users')].map(({ id }) => state.get('seats', id)?.externalId ?? id));
}

/** The limit counts people, not seats: someone who is inside may come in again. */
export function isFullFor(state: State, externalId: string): boolean {
  const maxUsers = single(state, 'meetings')?.maxUsers ?? 0;
  if (maxUsers === 0 || state.count('users') < maxUsers) return false;
  const inside = peopleInside(state);
  return inside.size >= maxUsers && !inside.has(externalId);
}

/** Gives the stage to the longest-present moderator when nobody has it. */
export function fillStage(state: State): MeetingEvent[] {
  if (presenterOf(state)) return [];
  const [first] = [...state.where('users', 'MODERATOR').values()].sort(
    (a, b) => a.joinedAt - b.joinedAt,
  );
  return first ? [presenterEvent(state, first, SYSTEM)] : [];
}

export const presenceFollowUps = [followUp(userJoined, fillStage), followUp(userLeft, fillStage)];

export const presenceCalls = {
  'users.register': defineCall({
    params: z.object({
      userId: idSchema.refine((id) => id !== SYSTEM),
      externalId: idSchema.optional(),
      name: typedText(256),
      role: roleSchema,
      tokenHash: z.string().length(64),
      replacesTokens: z.boolean().default(false),
      /** Whether the guest policy is waived, as it always is for moderators. */
      skipsLobby: z.boolean().default(false),
      details: seatDetailsSchema.prefault({}),
    }),
    right: 'system',
    decide(state, params) {
      const { userId, externalId = userId, name, role, details } = params;
      const meeting = single(state, 'meetings');
      const known = state.get('seats', userId);
      const exempt = role === 'MODERATOR' || params.skipsLobby || known !== undefined;
      const policy = exempt ? 'ALWAYS_ACCEPT' : meeting?.guestPolicy;
      if (state.get('bans', externalId)) return refuse('banned');
      if (policy === 'ALWAYS_DENY') return refuse('denied');
      if (state.count('tokens') >= MAX_TOKENS || isFullFor(state, externalId)) {
        return refuse('meeting_full');
      }
      const waiting =
        policy === 'ASK_MODERATOR' || (policy === 'ALWAYS_ACCEPT_AUTH' && details.guest);
      const registered = userRegistered.create({
        recorded: meeting?.record ?? false,
        user: { userid: userId, extern_userid: externalId, name, role },
        token_hash: params.tokenHash,
        replaces_tokens: params.replacesTokens,
        waiting,
        details,
      });
      return { events: [registered], result: { waiting } };
    },
  }),
  /** What `validate_auth_token` asks for. */
  'users.enter': defineCall({
    params: z.object({ userId: idSchema, tokenHash: z.string() }),
    right: 'system',
    decide(state, { userId, tokenHash }, { now }) {
      const seat = state.get('seats', userId);
      if (!seat || state.get('tokens', tokenHash)?.userId !== userId)
        return refuse('invalid_token');
      if (seat.status === 'denied') return refuse('denied', seat.message);
      if (seat.status === 'ejected' || state.get('bans', seat.externalId)) return refuse('ejected');
      if (state.get('users', userId) || state.get('guests', userId)) return [];
      if (seat.status === 'waiting')
        return [guestArrived.create({ userid: userId, name: seat.name })];
      return isFullFor(state, seat.externalId)
        ? refuse('meeting_full')
        : [joinEvent(state, seat, now)];
    },
  }),
  'users.leave': defineCall({
    params: z.object({}),
    right: 'leave',
    decide: (state, _params, { userId }) => leaveEvents(state, userId, 'left'),
  }),
  'users.lapse': defineCall({
    params: z.object({ userId: idSchema }),
    right: 'system',
    decide: (state, { userId }) => leaveEvents(state, userId, 'lapsed'),
  }),
};
