import { t } from 'i18next';
import type { ParamsOf } from '../../shared/meeting/features';
import { notify, reportRefusal } from '../app';
import type { Session } from '../sync';

export async function admit(session: Session, params: ParamsOf<'lobby.admit'>): Promise<void> {
  const answer = await reportRefusal(session.call('lobby.admit', params), 'lobby');
  if (answer.ok && answer.result?.leftWaiting)
    notify(t('lobby:refusals.meeting_full'), { tone: 'error' });
}
