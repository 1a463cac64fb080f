import { EVERYONE, userAudience } from '../audiences';
import type { Feature } from '../feature';
import { audiencesOfUser, rosterAudiences, SEES_VIEWERS } from './audiences';
import { presenceEvents } from './events';
import { lockEvents } from './locks';
import { moderationCalls } from './moderation';
import { presenceCalls, presenceFollowUps } from './presence';
import { statusCalls, statusEvents } from './status';

export const users = {
  collections: {
    users: {
      audiences: audiencesOfUser,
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
    speakers: {
      kept: 'moment',
      audiences: ({ id, onStage }) => (onStage ? [EVERYONE] : [SEES_VIEWERS, userAudience(id)]),
    },
    counts: { audiences: () => [EVERYONE] },
  },
  events: [...presenceEvents, ...statusEvents, ...lockEvents],
  calls: { ...presenceCalls, ...statusCalls, ...moderationCalls },
  followUps: presenceFollowUps,
  audiences: rosterAudiences,
} satisfies Feature;
