import { useEffect, useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { PollDocument, PollVoteDocument } from '../../shared/meeting/polls/documents';
import { reportRefusal } from '../app';
import { useSession } from '../sync';
import { Button, Dialog, type DialogProps } from '../ui';
import { labelsOf } from './labels';

interface Listed {
  votes: PollVoteDocument[];
  more: boolean;
}

export default function VotesDialog(props: DialogProps & { poll: PollDocument }): ReactElement {
  const { poll, onClose } = props;
  const { t } = useTranslation('polls');
  const session = useSession();
  const [after, setAfter] = useState(0);
  const [{ votes, more }, setListed] = useState<Listed>({ votes: [], more: false });

  useEffect(() => {
    const asked = session.call('polls.listVotes', { pollId: poll.id, after });
    void reportRefusal(asked, 'polls').then((answer) => {
      const page = answer.ok && answer.result;
      if (!page) return;
      setListed((before) => ({
        votes: [...before.votes.filter(({ seq }) => seq <= after), ...page.votes],
        more: page.more,
      }));
    });
  }, [session, poll.id, after]);

  return (
    <Dialog
      title={t('whoAnswered')}
      onClose={onClose}
      footer={more && <Button onClick={() => setAfter(votes.at(-1)?.seq ?? 0)}>{t('more')}</Button>}
    >
      <table className="table poll-votes" tabIndex={-1} data-autofocus>
        <thead>
          <tr>
            <th scope="col">{t('name')}</th>
            <th scope="col">{t('answer')}</th>
          </tr>
        </thead>
        <tbody>
          {votes.map(({ id, name, answers }) => (
            <tr key={id}>
              <th scope="row">
                <bdi>{name}</bdi>
              </th>
              <td>
                <bdi>{labelsOf(poll.type, answers)}</bdi>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
