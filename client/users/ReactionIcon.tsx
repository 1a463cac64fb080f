import {
  CircleHelp,
  Frown,
  Meh,
  PartyPopper,
  Smile,
  ThumbsDown,
  ThumbsUp,
  type LucideIcon,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { Reaction } from '../../shared/meeting/users/documents';

/** Icons, since not every device has a font with emoji. */
export const REACTION_ICONS: Record<Reaction, LucideIcon> = {
  thumbsUp: ThumbsUp,
  thumbsDown: ThumbsDown,
  applause: PartyPopper,
  happy: Smile,
  neutral: Meh,
  sad: Frown,
  confused: CircleHelp,
};

export function ReactionIcon({ reaction }: { reaction: Reaction }): ReactElement {
  const { t } = useTranslation('users');
  const Icon = REACTION_ICONS[reaction];
  const label = t(`emoji.${reaction}`);
  return (
    <span className="person-mark" data-mark="reaction" role="img" aria-label={label} title={label}>
      <Icon aria-hidden />
    </span>
  );
}
