import { z } from 'zod';
import { refuse } from '../../protocol/socket';
import { defineCall, defineEvent } from '../feature';
import { put, remove } from '../state';
import { isOnStage } from './documents';

const userPicked = defineEvent({
  name: 'random_user_picked_message',
  channel: 'users',
  payload: z.object({ userid: z.string(), name: z.string(), new_round: z.boolean() }),
  apply: (state, { userid, name, new_round }, { meetingId, seq }) => [
    ...(new_round ? [...state.all('turns')].map(({ id }) => remove('turns', id)) : []),
    put('turns', { id: userid }),
    put('picks', { id: meetingId, userId: userid, name, seq }),
  ],
});

const pickDismissed = defineEvent({
  name: 'random_pick_dismissed_message',
  channel: 'users',
  payload: z.object({}),
  apply: (_state, _payload, { meetingId }) => [remove('picks', meetingId)],
});

export const pickEvents = [userPicked, pickDismissed];

export const pickCalls = {
  /** Nobody is picked twice until every viewer who is not away has had a turn. */
  'users.pickRandom': defineCall({
    params: z.object({}),
    right: 'lead',
    decide(state, _params, { random }) {
      const viewers = [...state.all('users')].filter(
        (user) => !isOnStage(user) && user.emoji !== 'away',
      );
      const waiting = viewers.filter(({ id }) => !state.get('turns', id));
      const new_round = waiting.length === 0;
      const pool = new_round ? viewers : waiting;
      const picked = pool[Math.floor(random() * pool.length)];
      if (!picked) return refuse('nobody_to_pick');
      return [userPicked.create({ userid: picked.id, name: picked.name, new_round })];
    },
  }),
  'users.dismissPick': defineCall({
    params: z.object({}),
    right: 'lead',
    decide: (state) => (state.count('picks') > 0 ? [pickDismissed.create({})] : []),
  }),
};
