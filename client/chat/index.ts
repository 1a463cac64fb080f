import { MessageSquare } from 'lucide-react';
import { lazy } from 'react';
import { single } from '../../shared/meeting/state';
import { openPanel, useStore, type ClientFeature } from '../app';
import { useSelected } from '../sync';
import { unreadTotal } from './state';

const useShown = (): boolean =>
  useSelected(['meetings'], (documents) => !single(documents, 'meetings')?.disabledFeatures.includes('chat'));

export default {
  panels: [
    {
      id: 'chat',
      icon: MessageSquare,
      order: 10,
      useShown,
      useBadge: () => useStore(unreadTotal),
      component: lazy(() => import('./ChatPanel')),
    },
  ],
  background: [{ useShown, component: lazy(() => import('./ChatNews')) }],
  actions: [
    { id: 'chat.goTo', icon: MessageSquare, useShown, run: () => openPanel('chat') },
    {
      id: 'chat.save',
      useShown,
      run: async (session) => (await import('./commands')).saveChat(session, null),
    },
    {
      id: 'chat.clear',
      right: 'moderate',
      useShown,
      run: async (session) => (await import('./commands')).clearChat(session),
    },
  ],
} satisfies ClientFeature;
