import { useEffect, useState } from 'react';
import type { ResultOf } from '../../shared/meeting/features';
import { useSession } from '../sync';

export type Candidates = ResultOf<'breakouts.listCandidates'>;

/** Who is in this meeting when the component mounts; undefined until that is known. */
export function useCandidates(): Candidates | undefined {
  const session = useSession();
  const [candidates, setCandidates] = useState<Candidates>();
  useEffect(() => {
    void session.call('breakouts.listCandidates', {}).then((answer) => {
      setCandidates((answer.ok && answer.result) || { groups: [], people: [] });
    });
  }, [session]);
  return candidates;
}
