import { EVERYONE, isBound, LOBBY, MODERATORS, PRESENTER, unboundBy } from './audiences';
import type { Audience, Standing } from './audiences';
import { collectionRules, features } from './features';
import { LOCK_NAMES } from './meetings/documents';
import type { AnyDocument, CollectionName, State } from './state';

/** Every audience that a person is in, but for the one that is theirs alone. */
export function sharedAudiences(state: State, standing: Standing): Audience[] {
  if (!standing.admitted) return [LOBBY];
  return [
    EVERYONE,
    ...(standing.moderator ? [MODERATORS] : []),
    ...(standing.presenter ? [PRESENTER] : []),
    ...LOCK_NAMES.filter((lock) => !isBound(state, standing, lock)).map(unboundBy),
    ...features.flatMap((feature) => feature.audiences?.(state, standing) ?? []),
  ];
}

export function audiencesOf(collection: CollectionName, document: AnyDocument | null): Audience[] {
  return document ? (collectionRules.get(collection)?.audiences(document) ?? []) : [];
}
