import { isDeepStrictEqual } from 'node:util';
import type { Audience } from '../../shared/meeting/audiences';
import { collectionRules } from '../../shared/meeting/features';
import type { MadeChange } from '../../shared/meeting/meetingState';
import type { AnyDocument, CollectionName } from '../../shared/meeting/state';
import { audiencesOf } from '../../shared/meeting/views';
import type { WireChange } from '../../shared/protocol/socket';

export type Sees = (audiences: readonly Audience[]) => boolean;

function same(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && isDeepStrictEqual(a, b));
}

function addedItems(before: unknown, after: unknown): unknown[] | undefined {
  if (!Array.isArray(before) || !Array.isArray(after)) return undefined;
  const grown = before.length > 0 && after.length > before.length;
  return grown && before.every((item, index) => item === after[index])
    ? after.slice(before.length)
    : undefined;
}

function difference(
  collection: CollectionName,
  previous: AnyDocument,
  document: AnyDocument,
): WireChange | undefined {
  const before: Record<string, unknown> = { ...previous };
  const after: Record<string, unknown> = { ...document };
  // JSON cannot say that a field has gone, so such a document is sent whole.
  const lostField = Object.keys(before).some(
    (key) => before[key] !== undefined && after[key] === undefined,
  );
  if (lostField) return { collection, added: document };
  let fields: Record<string, unknown> | undefined;
  let appended: Record<string, unknown[]> | undefined;
  for (const [key, value] of Object.entries(after)) {
    if (same(before[key], value)) continue;
    const items = addedItems(before[key], value);
    if (items) (appended ??= {})[key] = items;
    else (fields ??= {})[key] = value;
  }
  return (fields ?? appended) && { collection, changed: document.id, fields, appended };
}

/** What became of one document over some span of time. Each way to say it is encoded once. */
export class Delta {
  readonly before: readonly Audience[];
  readonly after: readonly Audience[];
  private added: string | undefined;
  private changed: string | undefined;

  constructor(private readonly change: MadeChange) {
    this.before = audiencesOf(change.collection, change.previous);
    this.after = audiencesOf(change.collection, change.document);
  }

  /** The JSON for a client that saw by one rule and now sees by another; '' if there is none. */
  encode(saw: Sees, sees: Sees): string {
    const { collection, id, previous, document } = this.change;
    const had = saw(this.before);
    if (!document || !sees(this.after))
      return had ? JSON.stringify({ collection, removed: id }) : '';
    if (!previous || !had) return (this.added ??= JSON.stringify({ collection, added: document }));
    if (previous === document) return '';
    return (this.changed ??= JSON.stringify(difference(collection, previous, document)) ?? '');
  }

  /** The same for a client that has the document at no exactly known moment. */
  encodeWhole(sees: Sees): string {
    const { collection, id, document } = this.change;
    // An old line that the client was never sent would leave a hole in its history, if added.
    const mayLack = collectionRules.get(collection)?.snapshotLimit !== undefined;
    if (mayLack && sees(this.before) && sees(this.after)) {
      return JSON.stringify({ collection, changed: id, fields: document });
    }
    return this.encode((audiences) => !sees(this.after) && sees(audiences), sees);
  }
}

/** Gathers changes, keeping for each document its first `previous` and its last value. */
export function merge(into: Map<string, MadeChange>, change: MadeChange): void {
  const key = `${change.collection} ${change.id}`;
  const earlier = into.get(key);
  into.set(key, earlier ? { ...change, previous: earlier.previous } : change);
}
