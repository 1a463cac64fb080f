import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useSingle } from '../sync';
import { Dialog, type DialogProps } from '../ui';

/** Both messages are HTML that the server has sanitized. */
export function Welcome(): ReactNode {
  const { t } = useTranslation('chat');
  const welcome = useSingle('meetings')?.welcome;
  const forModerators = useSingle('moderatorInfo')?.message;
  if (!welcome && !forModerators) return null;
  return (
    <div className="chat-welcome">
      {welcome && <div dir="auto" dangerouslySetInnerHTML={{ __html: welcome }} />}
      {forModerators && (
        <div>
          <p className="hint">{t('forModerators')}</p>
          <div dir="auto" dangerouslySetInnerHTML={{ __html: forModerators }} />
        </div>
      )}
    </div>
  );
}

export function WelcomeDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('chat');
  return (
    <Dialog title={t('welcome')} onClose={onClose}>
      <Welcome />
    </Dialog>
  );
}
