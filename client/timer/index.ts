import { Timer } from 'lucide-react';
import { lazy } from 'react';
import type { ClientFeature } from '../app';
import { useSingle } from '../sync';
import { showDialog } from '../ui/dialogs';

const TimerDialog = lazy(() => import('./TimerDialog'));

export default {
  header: [{ useShown: () => !!useSingle('timers'), component: lazy(() => import('./TimerChip')) }],
  background: [{ component: lazy(() => import('./TimerNews')) }],
  actions: [
    { id: 'timer.start', icon: Timer, right: 'runTimer', menu: true, run: () => showDialog(TimerDialog) },
    { id: 'timer.pause', right: 'runTimer' },
    { id: 'timer.extend', right: 'runTimer' },
    { id: 'timer.stop', right: 'runTimer' },
  ],
} satisfies ClientFeature;
