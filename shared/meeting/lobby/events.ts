import { z } from 'zod';
import { defineEvent } from '../feature';
import { put, remove } from '../state';

export const guestArrived = defineEvent({
  name: 'guest_arrived_message',
  channel: 'users',
  payload: z.object({ userid: z.string(), name: z.string() }),
  apply: (_state, { userid, name }, { seq }) => [put('guests', { id: userid, name, ticket: seq })],
});

export const guestLeft = defineEvent({
  name: 'guest_left_message',
  channel: 'users',
  payload: z.object({ userid: z.string() }),
  apply: (_state, { userid }) => [remove('guests', userid)],
});
