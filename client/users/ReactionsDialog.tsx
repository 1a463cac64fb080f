import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { REACTIONS, type Reaction } from '../../shared/meeting/users/documents';
import '../../styles/users.less';
import { reportRefusal } from '../app';
import { useMe, useSession } from '../sync';
import { Button, Dialog, Toolbar, type DialogProps } from '../ui';
import { REACTION_ICONS } from './ReactionIcon';

export default function ReactionsDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('users');
  const session = useSession();
  const current = useMe()?.emoji;
  const toggle = (reaction: Reaction): void => {
    onClose();
    const emoji = reaction === current ? 'none' : reaction;
    void reportRefusal(session.call('users.setEmoji', { emoji }), 'users');
  };
  return (
    <Dialog title={t('actions.react')} description={t('reactionHint')} onClose={onClose}>
      <Toolbar label={t('reactions')} className="reaction-choices">
        {REACTIONS.map((reaction) => (
          <Button
            key={reaction}
            variant="bar"
            icon={REACTION_ICONS[reaction]}
            pressed={reaction === current}
            onClick={() => toggle(reaction)}
          >
            {t(`emoji.${reaction}`)}
          </Button>
        ))}
      </Toolbar>
    </Dialog>
  );
}
