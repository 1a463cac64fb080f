import { useEffect, useState } from 'react';
import type { UserDocument } from '../../shared/meeting/users/documents';
import type { Refusal } from '../../shared/protocol/socket';
import { useCan, useSession } from '../sync';

export const PAGE_SIZE = 50;
const SEARCH_DELAY_MS = 120;
/** Moderators act on what they see. Viewers are thousands, and only look. */
const REFRESH_MS = { moderator: 4000, viewer: 30_000 };

export interface Page {
  /** The search and the offset that it answers. */
  key: string;
  users: UserDocument[];
  total: number;
  error?: Refusal['error'];
}

interface Query {
  text: string;
  offset: number;
  language: string;
  enabled: boolean;
  /** A new value refreshes the page at once. */
  nudge: number;
}

/**
 * One page of a meeting that is too crowded for all its users to be sent. While it has more
 * matches than fit, a page keeps its people until it is turned, and only their state is refreshed.
 */
export function useDirectory({ text, offset, language, enabled, nudge }: Query): Page | undefined {
  const session = useSession();
  const [page, setPage] = useState<Page>();
  const refreshMs = REFRESH_MS[useCan('moderate') ? 'moderator' : 'viewer'];
  const key = `${offset} ${language} ${text}`;

  useEffect(() => {
    if (!enabled) return;
    let current = true;
    const timer = setTimeout(
      async () => {
        const answer = await session.call('users.search', {
          text,
          offset,
          language,
          limit: PAGE_SIZE,
        });
        if (current)
          setPage({
            key,
            users: [],
            total: 0,
            ...(answer.ok ? answer.result : { error: answer.error }),
          });
      },
      text ? SEARCH_DELAY_MS : 0,
    );
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [session, enabled, key, text, offset, language]);

  const [seenNudge, setSeenNudge] = useState(nudge);
  useEffect(() => {
    if (!enabled || page?.key !== key) return;
    let current = true;
    const timer = setTimeout(
      async () => {
        const answer = await (page.total > PAGE_SIZE
          ? session.call('users.lookUp', { userIds: page.users.map(({ id }) => id) })
          : session.call('users.search', { text, offset, language, limit: PAGE_SIZE }));
        if (!current) return;
        setSeenNudge(nudge);
        setPage({ ...page, ...(answer.ok && { ...answer.result, error: undefined }) });
      },
      nudge === seenNudge ? refreshMs : 0,
    );
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [session, enabled, page, key, text, offset, language, refreshMs, nudge, seenNudge]);

  return enabled ? page : undefined;
}
