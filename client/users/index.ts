import { Coffee, Dices, Hand, Lock, SmilePlus, Users } from 'lucide-react';
import { lazy } from 'react';
import { can } from '../../shared/meeting/permissions';
import { openPanel, reportRefusal, type ClientFeature } from '../app';
import { useSelected, useSession, useSingle } from '../sync';
import { showDialog } from '../ui/dialogs';
import { HandControl } from './HandControl';
import { PeopleNews } from './PeopleNews';
import { countHands } from './status';

const LocksDialog = lazy(() => import('./LocksDialog'));
const ReactionsDialog = lazy(() => import('./ReactionsDialog'));

function useBadge(): number {
  const { userId } = useSession();
  return useSelected(['users', 'guests'], (documents) =>
    can(documents, userId, 'lead') ? documents.count('guests') + countHands(documents) : 0,
  );
}

export default {
  panels: [
    {
      id: 'users',
      icon: Users,
      order: 20,
      useBadge,
      component: lazy(() => import('./PeoplePanel')),
    },
  ],
  controls: [{ place: 'hand', component: HandControl }],
  header: [
    {
      right: 'lead',
      useShown: () => useSelected(['users'], (documents) => countHands(documents) > 0),
      component: lazy(() => import('./HandsChip')),
    },
  ],
  cards: [{ useShown: () => !!useSingle('picks'), component: lazy(() => import('./PickCard')) }],
  background: [{ component: PeopleNews }],
  actions: [
    { id: 'users.goTo', icon: Users, run: () => openPanel('users') },
    { id: 'users.hand', icon: Hand, right: 'raiseHand' },
    {
      id: 'users.react',
      icon: SmilePlus,
      right: 'react',
      order: 60,
      menu: true,
      run: () => showDialog(ReactionsDialog),
    },
    { id: 'users.away', icon: Coffee, order: 61, menu: true },
    {
      id: 'users.lowerAllHands',
      icon: Hand,
      right: 'lead',
      run: (session) => reportRefusal(session.call('users.lowerAllHands', {}), 'users'),
    },
    {
      id: 'users.pick',
      icon: Dices,
      right: 'lead',
      run: (session) => reportRefusal(session.call('users.pickRandom', {}), 'users'),
    },
    { id: 'users.locks', icon: Lock, right: 'moderate', run: () => showDialog(LocksDialog) },
  ],
} satisfies ClientFeature;
