import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { MAX_TIMER_MS } from '../../shared/meeting/timer/documents';
import '../../styles/timer.less';
import { reportRefusal } from '../app';
import { useSession } from '../sync';
import { Button, Dialog, RadioGroup, TextField, type DialogProps } from '../ui';

const MODES = ['countdown', 'stopwatch'] as const;

export default function TimerDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('timer');
  const session = useSession();
  const [mode, setMode] = useState<(typeof MODES)[number]>('countdown');
  const [minutes, setMinutes] = useState('5');
  const [seconds, setSeconds] = useState('0');
  const [refused, setRefused] = useState(false);

  const start = (): void => {
    const durationMs =
      mode === 'countdown' ? Math.round(Number(minutes) * 60 + Number(seconds)) * 1000 : null;
    if (durationMs !== null && !(durationMs > 0 && durationMs <= MAX_TIMER_MS))
      return setRefused(true);
    onClose();
    void reportRefusal(session.call('timer.start', { durationMs }), 'timer');
  };
  return (
    <Dialog
      title={t('actions.start')}
      onClose={onClose}
      onSubmit={start}
      footer={
        <>
          <Button onClick={onClose}>{t('app:cancel')}</Button>
          <Button type="submit" variant="primary">
            {t('start')}
          </Button>
        </>
      }
    >
      <RadioGroup
        label={t('kind')}
        value={mode}
        options={MODES.map((value) => ({ value, label: t(`modes.${value}`) }))}
        onChange={setMode}
      />
      {mode === 'countdown' && (
        <div className="timer-length">
          <TextField
            type="number"
            min={0}
            step="any"
            data-autofocus
            label={t('minutes')}
            error={refused ? t('badLength') : undefined}
            value={minutes}
            onChange={setMinutes}
          />
          <TextField
            type="number"
            min={0}
            label={t('seconds')}
            value={seconds}
            onChange={setSeconds}
          />
        </div>
      )}
    </Dialog>
  );
}
