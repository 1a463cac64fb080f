import { z } from 'zod';
import { defineEvent } from '../feature';
import { patch, put } from '../state';
import { GUEST_POLICIES } from './documents';
import { creationSchema } from './settings';

export const meetingCreated = defineEvent({
  name: 'meeting_created_message',
  channel: 'meeting',
  private: true,
  payload: creationSchema,
  apply: (_state, payload, { meetingId: id, time }) => [
    put('meetings', {
      ...payload.settings,
      id,
      name: payload.name,
      createdAt: payload.create_time ?? time,
      durationMinutes: payload.duration,
      voiceBridge: payload.voice_conf,
      record: payload.recorded,
      openGrants: [],
      endedAt: null,
    }),
    put('meetingSecrets', {
      ...payload.private_settings,
      id,
      externalId: payload.external_meeting_id,
      moderatorPassword: payload.moderator_pass,
      attendeePassword: payload.viewer_pass,
    }),
    put('moderatorInfo', { id, message: payload.moderator_message, inviteUrl: payload.invite_url }),
  ],
});

export const END_REASONS = ['requested', 'duration', 'unused', 'empty', 'no_moderator'] as const;

export const meetingEnded = defineEvent({
  name: 'meeting_ended_message',
  aliases: ['disconnect_all_users_message', 'meeting_destroyed_event', 'end_and_kick_all_message'],
  channel: 'meeting',
  payload: z.object({ reason: z.enum(END_REASONS).default('requested') }),
  apply: (state, _payload, { meetingId, time }) =>
    patch(state, 'meetings', meetingId, { endedAt: time }),
});

export const meetingSettingsChanged = defineEvent({
  name: 'meeting_settings_changed_message',
  channel: 'meeting',
  payload: z.object({
    settings: z.object({
      guestPolicy: z.enum(GUEST_POLICIES).optional(),
      durationMinutes: z.number().optional(),
      openGrants: z.array(z.enum(['drawer', 'captioner'])).optional(),
    }),
  }),
  apply: (state, { settings }, { meetingId }) => patch(state, 'meetings', meetingId, settings),
});

export const meetingMuted = defineEvent({
  name: 'meeting_muted_message',
  channel: 'meeting',
  payload: z.object({ meetingMuted: z.boolean() }),
  apply: (state, payload, { meetingId }) =>
    patch(state, 'meetings', meetingId, { muteOnStart: payload.meetingMuted }),
});

/** A new owner's first record. It takes the next `seq`, which fences the owner before it. */
export const epochStarted = defineEvent({
  name: 'epoch_started_message',
  channel: 'system',
  private: true,
  payload: z.object({}),
  apply: () => [],
});
