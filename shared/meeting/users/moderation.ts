import { z } from 'zod';
import { refuse } from '../../protocol/socket';
import { defineCall } from '../feature';
import { idSchema } from '../text';
import { userEjected } from './events';
import { leaveEvents, presenterEvent } from './presence';

export const moderationCalls = {
  'users.makePresenter': defineCall({
    params: z.object({ userId: idSchema }),
    right: 'moderate',
    decide(state, { userId }, caller) {
      const user = state.get('users', userId);
      if (!user) return refuse('user_not_found');
      return user.presenter ? [] : [presenterEvent(state, user, caller.userId)];
    },
  }),
  'users.eject': defineCall({
    params: z.object({ userId: idSchema, ban: z.boolean().default(false) }),
    right: 'moderate',
    decide(state, { userId, ban }, caller) {
      if (userId === caller.userId) return refuse('not_on_yourself');
      if (!state.get('users', userId) && !state.get('seats', userId))
        return refuse('user_not_found');
      return [
        userEjected.create({ userid: userId, ejected_by: caller.userId, ban }),
        ...leaveEvents(state, userId, 'ejected'),
      ];
    },
  }),
};
