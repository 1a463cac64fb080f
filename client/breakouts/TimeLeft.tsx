import { LayoutGrid } from 'lucide-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useSecondsLeft, useWhereabouts } from './hooks';

function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, '0')}`;
}

export default function TimeLeft(): ReactElement {
  const { t } = useTranslation('breakouts');
  const { round } = useWhereabouts();
  const seconds = useSecondsLeft(round);
  const running = seconds === undefined ? t('open') : t('timeLeft', { time: clock(seconds) });
  return (
    <span className="chip" role="timer">
      <LayoutGrid aria-hidden />
      {round ? running : t('closing')}
    </span>
  );
}
