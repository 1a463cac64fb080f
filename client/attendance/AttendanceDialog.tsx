import { useEffect, useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { Attendance } from '../../shared/meeting/attendance/documents';
import type { Answer } from '../../shared/protocol/socket';
import { refusalText } from '../app';
import { useSession, useSingle } from '../sync';
import { Dialog, type DialogProps } from '../ui';
import { AttendanceTable } from './AttendanceTable';

/** The report grows with the meeting, so it is fetched only while someone looks at it. */
const REFRESH_MS = 20_000;

export default function AttendanceDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('attendance');
  const session = useSession();
  const meetingName = useSingle('meetings')?.name ?? '';
  const [answer, setAnswer] = useState<Answer<Attendance>>();
  useEffect(() => {
    const fetchReport = async (): Promise<void> =>
      setAnswer(await session.call('attendance.list', {}));
    const timer = setTimeout(fetchReport, answer ? REFRESH_MS : 0);
    return () => clearTimeout(timer);
  }, [session, answer]);

  return (
    <Dialog
      title={t('actions.show')}
      description={t('hint')}
      className="attendance-dialog"
      wide
      onClose={onClose}
    >
      {answer?.ok && answer.result && (
        <AttendanceTable attendance={answer.result} meetingName={meetingName} />
      )}
      {answer && !answer.ok && (
        <p className="error" role="alert">
          {refusalText(answer.error)}
        </p>
      )}
    </Dialog>
  );
}
