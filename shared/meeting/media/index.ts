import { EVERYONE, userAudience } from '../audiences';
import { followUp, observe, type Feature, type MeetingEvent } from '../feature';
import { remove, type State } from '../state';
import { presenterAssigned, roleChanged, userLeft } from '../users/events';
import { locksChanged, userLocked } from '../users/locks';
import { mediaEvents } from './events';
import { stopForbiddenVideos, videoCalls } from './video';
import { muteTheLocked, voiceCalls } from './voice';

function withdrawForbidden(state: State): MeetingEvent[] {
  return [...muteTheLocked(state), ...stopForbiddenVideos(state)];
}

export const media = {
  collections: {
    screenShares: { audiences: () => [EVERYONE] },
    unmuteRequests: { audiences: ({ id }) => [userAudience(id)] },
  },
  events: mediaEvents,
  calls: { ...voiceCalls, ...videoCalls },
  observers: [
    observe(userLeft, (_state, { user }) => [
      remove('screenShares', user.userid),
      remove('unmuteRequests', user.userid),
    ]),
  ],
  followUps: [
    followUp(locksChanged, withdrawForbidden),
    followUp(userLocked, withdrawForbidden),
    followUp(roleChanged, withdrawForbidden),
    followUp(presenterAssigned, withdrawForbidden),
  ],
} satisfies Feature;
