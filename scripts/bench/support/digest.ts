import { createHash } from 'node:crypto';
import type { Documents } from '../../../client/sync/documents';
import { currentSlide } from '../../../shared/meeting/slides/documents';

/** The chat that a snapshot holds, and so all that a newcomer can be compared on. */
const RECENT_LINES = 100;

/** A fingerprint of what every viewer of a meeting must see alike. */
export function digest(documents: Documents): string {
  const shared = [
    documents.list('counts').map(({ users }) => users),
    documents
      .list('chat')
      .slice(-RECENT_LINES)
      .map(({ text }) => text),
    currentSlide(documents)?.id,
    documents
      .list('shapes')
      .map(({ id, points }) => `${id} ${points.length}`)
      .sort(),
    documents.list('cursors').map(({ x, y }) => [x, y]),
    documents.list('polls').map(({ id, status }) => [id, status]),
  ];
  return createHash('sha1').update(JSON.stringify(shared)).digest('hex');
}
