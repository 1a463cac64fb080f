import { observe, type EventMeta, type MeetingEvent, type Occasion } from '../feature';
import { put, remove, type Change, type State } from '../state';
import { isReaction, REACTIONS } from './documents';
import { userLeft } from './events';
import { emojiChanged, statusEvent } from './status';

/** A reaction answers a moment of the class, so it fades. Being away does not. */
const REACTION_LIFE_MS = 60_000;

function noteStatus(state: State, id: string, status: string, meta: EventMeta): Change[] {
  const before = state.get('reactions', id)?.emoji;
  const emoji = isReaction(status) && state.get('users', id) ? status : undefined;
  if (before === emoji) return [];
  const counts = REACTIONS.map((reaction) => {
    const change = Number(reaction === emoji) - Number(reaction === before);
    return [reaction, state.where('reactions', reaction).size + change] as const;
  });
  return [
    // Removing first keeps the collection in order of age.
    remove('reactions', id),
    ...(emoji ? [put('reactions', { id, emoji, since: meta.time })] : []),
    put('reactionCounts', {
      id: meta.meetingId,
      counts: Object.fromEntries(counts.filter(([, count]) => count > 0)),
    }),
  ];
}

export const reactionObservers = [
  observe(emojiChanged, (state, { userid, emoji_status }, meta) =>
    noteStatus(state, userid, emoji_status, meta),
  ),
  observe(userLeft, (state, { user }, meta) => noteStatus(state, user.userid, 'none', meta)),
];

export function fadeReactions(state: State, { now }: Occasion): MeetingEvent[] {
  const events: MeetingEvent[] = [];
  for (const { id, since } of state.all('reactions')) {
    if (now - since < REACTION_LIFE_MS) break;
    events.push(statusEvent(id, 'none', (state.get('users', id)?.handRaisedAt ?? null) !== null));
  }
  return events;
}
