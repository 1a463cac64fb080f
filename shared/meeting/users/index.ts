import { EVERYONE, isBound, userAudience, type Audience } from '../audiences';
import type { Feature } from '../feature';
import { single } from '../state';
import type { UserDocument } from './documents';
import { presenceEvents } from './events';
import { lockEvents } from './locks';
import { moderationCalls } from './moderation';
import { presenceCalls, presenceFollowUps } from './presence';
import { statusCalls, statusEvents } from './status';

/** Is sent every user. Nobody is in it while the meeting is crowded. */
const ROSTER: Audience = 'roster';
/** Is sent the users who stand out in a crowd. */
const NOTABLE_USERS: Audience = 'notable-users';

function audiencesOf(user: UserDocument): Audience[] {
  if (user.role === 'MODERATOR' || user.presenter) return [EVERYONE];
  const notable =
    user.handRaisedAt !== null ||
    (user.inVoice && !user.muted) ||
    user.cameras.length > 0 ||
    user.grants.length > 0;
  return [notable ? NOTABLE_USERS : ROSTER, userAudience(user.id)];
}

export const users = {
  collections: {
    users: {
      audiences: audiencesOf,
      keys: (user) => [
        ...(user.role === 'MODERATOR' ? ['MODERATOR'] : []),
        ...(user.presenter ? ['presenter'] : []),
        ...(user.handRaisedAt === null ? [] : ['hand']),
        ...(user.inVoice && !user.muted ? ['unmuted'] : []),
        ...(user.cameras.length > 0 ? ['camera'] : []),
      ],
      order: (user) => user.joinedAt,
    },
    seats: { audiences: (seat) => [userAudience(seat.id)] },
    tokens: { audiences: () => [], keys: (token) => [token.userId] },
    bans: { audiences: () => [] },
    speakers: { kept: 'moment', audiences: () => [EVERYONE] },
    counts: { audiences: () => [EVERYONE] },
  },
  events: [...presenceEvents, ...statusEvents, ...lockEvents],
  calls: { ...presenceCalls, ...statusCalls, ...moderationCalls },
  followUps: presenceFollowUps,
  audiences(state, standing) {
    if (isBound(state, standing, 'hideUserList')) return [];
    return single(state, 'counts')?.crowded ? [NOTABLE_USERS] : [NOTABLE_USERS, ROSTER];
  },
} satisfies Feature;
