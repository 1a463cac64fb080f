import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { MAX_LOBBY_MESSAGE_LENGTH, type GuestDocument } from '../../shared/meeting/lobby/documents';
import { reportRefusal } from '../app';
import { useSession } from '../sync';
import { Button, Dialog, TextArea, type DialogProps } from '../ui';
import { admit } from './admit';

/** Admits, turns away or only writes to one guest, or with none to all who wait. */
export function AnswerDialog({
  guest,
  onClose,
}: DialogProps & { guest?: GuestDocument }): ReactElement {
  const { t } = useTranslation('lobby');
  const session = useSession();
  const [message, setMessage] = useState('');
  const params = { userId: guest?.id, message };
  const answer = (method: 'lobby.admit' | 'lobby.deny' | 'lobby.setMessage') => (): void => {
    onClose();
    if (method === 'lobby.admit') void admit(session, params);
    else void reportRefusal(session.call(method, params), 'lobby');
  };
  return (
    <Dialog
      title={guest ? t('answerNamed', { name: guest.name }) : t('answerAll')}
      onClose={onClose}
      footer={
        <>
          <Button disabled={!message.trim()} onClick={answer('lobby.setMessage')}>
            {t('keepWaiting')}
          </Button>
          <Button variant="danger" onClick={answer('lobby.deny')}>
            {t('deny')}
          </Button>
          <Button variant="primary" onClick={answer('lobby.admit')}>
            {t('admit')}
          </Button>
        </>
      }
    >
      <TextArea
        label={t('note')}
        rows={3}
        maxLength={MAX_LOBBY_MESSAGE_LENGTH}
        value={message}
        onChange={setMessage}
      />
    </Dialog>
  );
}
