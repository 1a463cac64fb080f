import { z } from 'zod';
import { isBound, type Standing } from '../audiences';
import { defineCall, observe } from '../feature';
import { meetingSettingsChanged } from '../meetings/events';
import { remove, single, type Change, type State } from '../state';
import { grantsChanged, presenterAssigned, userLeft } from '../users/events';
import { presenterOf } from '../users/roster';
import { PRESENTER_CURSOR } from './documents';
import { dropDrafts } from './drafts';

/** The presenter sees what viewers draw and point at, whatever the locks. */
export function seesViewers(
  state: State,
  standing: Standing,
  lock: 'hideViewersAnnotation' | 'hideViewersCursor',
): boolean {
  return standing.presenter || !isBound(state, standing, lock);
}

export const sharingCalls = {
  'whiteboard.share': defineCall({
    params: z.object({ everyone: z.boolean() }),
    right: 'shareWhiteboard',
    decide(state, { everyone }) {
      const grants = single(state, 'meetings')?.openGrants ?? [];
      if (grants.includes('drawer') === everyone) return [];
      const others = grants.filter((grant) => grant !== 'drawer');
      const settings = { openGrants: everyone ? [...others, 'drawer' as const] : others };
      return [meetingSettingsChanged.create({ settings })];
    },
  }),
};

/** Takes away a user's cursor and unfinished shapes. */
function withdraw(state: State, userId: string): Change[] {
  const cursor = state.get('users', userId)?.presenter ? PRESENTER_CURSOR : userId;
  return [remove('cursors', cursor), ...dropDrafts(state, userId)];
}

export const withdrawals = [
  observe(userLeft, (state, { user }) => withdraw(state, user.userid)),
  observe(presenterAssigned, (state, { new_presenter_id }) => {
    const former = presenterOf(state);
    if (former?.id === new_presenter_id) return [];
    return [
      remove('cursors', PRESENTER_CURSOR),
      remove('cursors', new_presenter_id),
      ...(former ? dropDrafts(state, former.id) : []),
    ];
  }),
  observe(grantsChanged, (state, { userid, grants }) =>
    grants.includes('drawer') ? [] : withdraw(state, userid),
  ),
  observe(meetingSettingsChanged, (state, { settings: { openGrants } }) => {
    if (!openGrants || openGrants.includes('drawer')) return [];
    const active = [
      ...[...state.all('cursors')].map(({ id }) => id),
      ...[...state.all('drafts')].map(({ authorId }) => authorId),
    ];
    return active.flatMap((userId) => {
      const user = state.get('users', userId);
      return !user || user.presenter || user.grants.includes('drawer')
        ? []
        : withdraw(state, userId);
    });
  }),
];
