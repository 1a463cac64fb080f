import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { LockName } from '../../shared/meeting/meetings/documents';
import { notify, reportRefusal } from '../app';
import { usePendingCalls, useSession, useSingle } from '../sync';
import { Button, Checkbox, Dialog, type DialogProps } from '../ui';
import { OFFERED_LOCKS } from './locks';

/** Each switch takes effect at once. */
export default function LocksDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('users');
  const session = useSession();
  const locks = { ...useSingle('meetings')?.locks };
  for (const { params } of usePendingCalls('locks.set')) Object.assign(locks, params.locks);

  const switchFor = (lock: LockName, label: string): ReactElement => (
    <Checkbox
      key={lock}
      label={label}
      checked={locks[lock] ?? false}
      onChange={(on) =>
        void reportRefusal(session.call('locks.set', { locks: { [lock]: on } }), 'users')
      }
    />
  );
  const bindAll = async (): Promise<void> => {
    const answer = await reportRefusal(session.call('locks.bindAll', {}), 'users');
    if (answer.ok) notify(t('allBound'));
  };
  return (
    <Dialog
      title={t('actions.locks')}
      description={t('locksHint')}
      onClose={onClose}
      footer={
        <>
          <Button onClick={() => void bindAll()}>{t('bindAll')}</Button>
          <Button variant="primary" onClick={onClose}>
            {t('done')}
          </Button>
        </>
      }
    >
      <fieldset>
        <legend>{t('locksLegend')}</legend>
        {OFFERED_LOCKS.map((lock) => switchFor(lock, t(`locks.${lock}`)))}
      </fieldset>
      {switchFor('lockOnJoin', t('lockOnJoin'))}
    </Dialog>
  );
}
