import { lazy, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import {
  mostVotedFirst,
  POLL_LIMITS,
  type PollDocument,
} from '../../shared/meeting/polls/documents';
import { ActionButton, reportRefusal, useActionHandler, useStatus } from '../app';
import { useCollection, useDocument, useSession } from '../sync';
import { Button, showDialog } from '../ui';
import { ResultTable } from './ResultTable';

const VotesDialog = lazy(() => import('./VotesDialog'));

export function PresenterView({ poll }: { poll: PollDocument }): ReactElement {
  const { t } = useTranslation('polls');
  const session = useSession();
  const {
    respondents = 0,
    responders = 0,
    correct = [],
  } = useDocument('pollTallies', poll.id) ?? {};
  const counted = useCollection('pollCounts').map(({ answer }) => answer);
  const answers =
    poll.type === 'TYPED'
      ? mostVotedFirst(counted).slice(0, POLL_LIMITS.publishedAnswers)
      : counted.sort((a, b) => a.id - b.id);
  const open = poll.status === 'open';
  const sealed = open && poll.anonymous;
  const progress = t('progress', { responders, total: Math.max(respondents, responders) });
  useStatus(open ? progress : undefined, 65);

  const handler = (method: 'polls.stop' | 'polls.publish' | 'polls.hide'): { run(): unknown } => ({
    run: () => reportRefusal(session.call(method, { pollId: poll.id }), 'polls'),
  });
  useActionHandler('polls.stop', open ? handler('polls.stop') : undefined);
  // It stays in place, so that a double click does not land on the button that removes the poll.
  useActionHandler('polls.publish', { ...handler('polls.publish'), disabled: !!poll.result });
  useActionHandler('polls.hide', open ? undefined : handler('polls.hide'));

  return (
    <>
      {sealed && <p className="muted">{t('sealed')}</p>}
      {!sealed && answers.length > 0 && (
        <ResultTable poll={poll} result={{ answers, responders, correct }} />
      )}
      <div className="row poll-actions">
        <p className="muted">{progress}</p>
        {!poll.anonymous && (
          <Button variant="quiet" onClick={() => showDialog(VotesDialog, { poll })}>
            {t('whoAnswered')}
          </Button>
        )}
        <ActionButton id={open ? 'polls.stop' : 'polls.hide'} look="label" />
        <ActionButton id="polls.publish" look="label" variant="primary" />
      </div>
    </>
  );
}
