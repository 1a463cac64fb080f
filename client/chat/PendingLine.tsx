import { CircleAlert, Clock } from 'lucide-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { ParamsOf } from '../../shared/meeting/features';
import { refusalText, speak } from '../app';
import { useSession, type PendingCall, type Session } from '../sync';
import { Button } from '../ui';
import { LineText } from './Line';

/** A refused message stays in the list with its reason, so that its words are not lost. */
export async function sendLine(session: Session, params: ParamsOf<'chat.send'>): Promise<void> {
  const answer = await session.call('chat.send', params, { keepRefused: true });
  if (!answer.ok) speak(refusalText(answer.error, 'chat'), 'assertive');
}

export function PendingLine({ call }: { call: PendingCall<'chat.send'> }): ReactElement {
  const { t } = useTranslation('chat');
  const session = useSession();
  const retry = (): void => {
    session.dismiss(call.id);
    void sendLine(session, call.params);
  };
  return (
    <li className="chat-line" data-item data-pending>
      <LineText text={call.params.text} />
      {call.refusal ? (
        <>
          <p className="chat-mark error">
            <CircleAlert aria-hidden />
            {t('notSent', { reason: refusalText(call.refusal, 'chat') })}
          </p>
          <div className="row">
            <Button onClick={retry}>{t('retry')}</Button>
            <Button variant="quiet" onClick={() => session.dismiss(call.id)}>
              {t('discard')}
            </Button>
          </div>
        </>
      ) : (
        <p className="chat-mark hint">
          <Clock aria-hidden />
          {t('sending')}
        </p>
      )}
    </li>
  );
}
