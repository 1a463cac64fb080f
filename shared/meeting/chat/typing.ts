import { z } from 'zod';
import { defineCall, defineEvent, observe, type MeetingEvent, type Occasion } from '../feature';
import { put, remove, type State } from '../state';
import { isOnStage } from '../users/documents';
import { userLeft } from '../users/events';
import { recipientOf, recipientSchema } from './calls';
import { PUBLIC_CONVERSATION } from './documents';
import { rightToWrite } from './rights';

/** Clients say "several people" from here on, so a hall full of typists costs no more. */
const MAX_PUBLIC_TYPISTS = 3;
/** A client that is still typing says so again well within this. */
const TYPING_EXPIRY_MS = 10_000;

export const typingChanged = defineEvent({
  name: 'user_typing_message',
  channel: 'chat',
  passing: true,
  private: true,
  payload: z.object({ userid: z.string(), to_userid: z.string().nullable(), typing: z.boolean() }),
  apply(state, { userid: id, to_userid: toId, typing }, { time }) {
    const user = state.get('users', id);
    return user && typing
      ? [put('typists', { id, name: user.name, toId, onStage: isOnStage(user), since: time })]
      : [remove('typists', id)];
  },
});

const stopped = (userid: string): MeetingEvent =>
  typingChanged.create({ userid, to_userid: null, typing: false });

function mayShow(state: State, userId: string, to: string | null): boolean {
  if (to !== null) return recipientOf(state, userId, to) !== undefined;
  const typists = state.where('typists', PUBLIC_CONVERSATION);
  return typists.has(userId) || typists.size < MAX_PUBLIC_TYPISTS;
}

export const typingCalls = {
  'chat.setTyping': defineCall({
    params: z.object({ typing: z.boolean(), to: recipientSchema }),
    right: { for: ({ to }, state, userId) => rightToWrite(state, userId, to) },
    passing: true,
    rate: { perSecond: 2, burst: 10 },
    decide(state, { typing, to }, { userId }) {
      if (typing && mayShow(state, userId, to)) {
        return [typingChanged.create({ userid: userId, to_userid: to, typing })];
      }
      return state.get('typists', userId) ? [stopped(userId)] : [];
    },
  }),
};

export const typingObservers = [
  observe(userLeft, (_state, { user }) => [remove('typists', user.userid)]),
];

export function expireTypists(state: State, { now }: Occasion): MeetingEvent[] {
  return [...state.all('typists')]
    .filter(({ since }) => now - since > TYPING_EXPIRY_MS)
    .map(({ id }) => stopped(id));
}
