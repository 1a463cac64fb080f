import { z } from 'zod';
import { defineEvent } from '../feature';
import { locksSchema } from '../meetings/settings';
import { patch } from '../state';
import { busUserSchema } from './busUser';

/** BigBlueButton 0.9 puts the flags straight in the payload, and spells two of them otherwise. */
function gatherPermissions(payload: unknown): unknown {
  if (typeof payload !== 'object' || !payload || 'permissions' in payload) return payload;
  const flags: Record<string, unknown> = { ...payload };
  const permissions = {
    disablePrivateChat: flags.disablePrivChat,
    disablePublicChat: flags.disablePubChat,
    ...flags,
  };
  return { users: flags.users, permissions };
}

export const locksChanged = defineEvent({
  name: 'new_permission_settings',
  channel: 'meeting',
  payload: z.preprocess(
    gatherPermissions,
    z.object({ permissions: locksSchema, users: z.array(busUserSchema).default([]) }),
  ),
  apply: (state, { permissions, users }, { meetingId }) => [
    ...patch(state, 'meetings', meetingId, { locks: permissions }),
    ...users.flatMap(({ userid, locked }) => patch(state, 'users', userid, { locked })),
  ],
});

/** Another engine sends this to each user who joins. */
const meetingStateSent = defineEvent({
  name: 'meeting_state_message',
  channel: 'meeting',
  payload: z.object({ permissions: locksSchema, meetingMuted: z.boolean().default(false) }),
  apply: (state, { permissions, meetingMuted }, { meetingId }) =>
    patch(state, 'meetings', meetingId, { locks: permissions, muteOnStart: meetingMuted }),
});

export const userLocked = defineEvent({
  name: 'user_locked_message',
  aliases: ['user_unlocked_message'],
  channel: 'meeting',
  payload: z.object({ userid: z.string(), locked: z.boolean().default(false) }),
  apply: (state, { userid, locked }) => patch(state, 'users', userid, { locked }),
});

export const lockEvents = [locksChanged, meetingStateSent, userLocked];
