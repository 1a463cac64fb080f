import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import '../../styles/users.less';
import { speak } from '../app';
import { IconButton } from '../ui';

interface Props {
  offset: number;
  size: number;
  total: number;
  onTurn: (offset: number) => void;
}

export function Pager({ offset, size, total, onTurn }: Props): ReactNode {
  const { t } = useTranslation('users');
  if (offset === 0 && total <= size) return null;
  const rangeFrom = (start: number): string =>
    t('range', { first: Math.min(start + 1, total), last: Math.min(start + size, total), total });
  const turnTo = (start: number) => (): void => {
    onTurn(start);
    speak(rangeFrom(start));
  };
  return (
    <div className="pager">
      <IconButton
        icon={ChevronLeft}
        className="mirrored"
        label={t('previousPage')}
        disabled={offset === 0}
        onClick={turnTo(offset - size)}
      />
      <span>{rangeFrom(offset)}</span>
      <IconButton
        icon={ChevronRight}
        className="mirrored"
        label={t('nextPage')}
        disabled={offset + size >= total}
        onClick={turnTo(offset + size)}
      />
    </div>
  );
}
