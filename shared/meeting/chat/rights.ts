import { denial, type Right } from '../permissions';
import type { State } from '../state';

/** The right that writing to someone takes. A lock never cuts a viewer off from the moderators. */
export function rightToWrite(
  state: Pick<State, 'get' | 'all'>,
  userId: string,
  to: string | null | undefined,
): Right {
  if (to === undefined || to === null) return 'chatPublicly';
  const spared =
    state.get('users', to)?.role === 'MODERATOR' &&
    denial(state, userId, 'chatPrivately') === 'locked';
  return spared ? 'attend' : 'chatPrivately';
}
