import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { UserDocument } from '../../shared/meeting/users/documents';
import { reportRefusal } from '../app';
import { useSession } from '../sync';
import { Button, Checkbox, Dialog, type DialogProps } from '../ui';

export function EjectDialog(
  props: DialogProps & { user: UserDocument; onDone: () => void },
): ReactElement {
  const { user, onDone, onClose } = props;
  const { t } = useTranslation('users');
  const session = useSession();
  const [ban, setBan] = useState(false);
  const eject = (): void => {
    onClose();
    void reportRefusal(session.call('users.eject', { userId: user.id, ban }), 'users').then(onDone);
  };
  return (
    <Dialog
      title={t('ejectQuestion', { name: user.name })}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>{t('app:cancel')}</Button>
          <Button variant="danger" onClick={eject}>
            {t('ejectConfirm')}
          </Button>
        </>
      }
    >
      <Checkbox label={t('ban')} checked={ban} onChange={setBan} />
    </Dialog>
  );
}
