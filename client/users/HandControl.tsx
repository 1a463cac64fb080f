import type { ReactElement } from 'react';
import { ActionButton, reportRefusal, useActionHandler, useLayout } from '../app';
import { useMe, usePendingCalls, useSession } from '../sync';
import { hasHandUp } from './status';

export function HandControl(): ReactElement {
  const session = useSession();
  const me = useMe();
  const asked = usePendingCalls('users.setHand').findLast(({ params }) => !params.userId);
  const raised = asked?.params.raised ?? (!!me && hasHandUp(me));
  const away = me?.emoji === 'away';
  const roomy = useLayout().startsWith('desktop');
  useActionHandler('users.hand', {
    pressed: raised,
    run: () => reportRefusal(session.call('users.setHand', { raised: !raised }), 'users'),
  });
  useActionHandler('users.away', {
    pressed: away,
    run: () =>
      reportRefusal(session.call('users.setEmoji', { emoji: away ? 'none' : 'away' }), 'users'),
  });
  return (
    <>
      <ActionButton id="users.hand" look="bar" />
      {roomy && <ActionButton id="users.react" look="bar" />}
    </>
  );
}
