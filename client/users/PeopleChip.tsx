import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import '../../styles/users.less';
import { openPanel } from '../app';
import { Button } from '../ui';

/** A count in the header of people who wait for a moderator. It leads to them. */
export function PeopleChip(props: { icon: LucideIcon; count: number; label: string }): ReactElement {
  const { icon, count, label } = props;
  return (
    <Button variant="quiet" className="people-chip" icon={icon} aria-label={label} title={label} onClick={() => openPanel('users')}>
      {count}
    </Button>
  );
}
