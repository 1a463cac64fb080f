import { useState, type ReactElement, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Attendance } from '../../shared/meeting/attendance/documents';
import type { RoomInfo, SessionInfo } from '../../shared/protocol/hosting';
import { Dialog, Select, type DialogProps } from '../ui';
import { useResource } from './api';
import { periodOf } from './period';
import { Problem } from './forms';

function Report({ room, session }: { room: RoomInfo; session: SessionInfo }): ReactNode {
  const { value, error } = useResource<Attendance>(`/rooms/${room.id}/sessions/${session.id}`);
  if (!value) return <Problem code={error} />;
  return value.attendees.map(({ externalId, name }) => <p key={externalId}>{name}</p>);
}

export function HistoryDialog({ room, onClose }: { room: RoomInfo } & DialogProps): ReactElement {
  const { t, i18n } = useTranslation('home');
  const { value: sessions, error } = useResource<SessionInfo[]>(`/rooms/${room.id}/sessions`);
  const [chosenId, choose] = useState<string>();
  const session = sessions?.find(({ id }) => id === chosenId) ?? sessions?.[0];
  return (
    <Dialog title={t('history.title')} onClose={onClose} wide>
      <Problem code={error} />
      {sessions?.length === 0 && <p className="muted">{t('history.none')}</p>}
      {sessions && session && (
        <>
          <Select
            label={t('history.meeting')}
            value={session.id}
            options={sessions.map((each) => ({
              value: each.id,
              label: `${periodOf(each, i18n.language)} · ${t('people', { count: each.participants })}`,
            }))}
            onChange={choose}
          />
          <Report key={session.id} room={room} session={session} />
        </>
      )}
    </Dialog>
  );
}
