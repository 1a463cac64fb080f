import { userOfAudience } from '../../shared/meeting/audiences';
import { collectionRules } from '../../shared/meeting/features';
import { audiencesOf } from '../../shared/meeting/views';
import { visibleTo } from './meeting';

const overTheWire = (value) => JSON.parse(JSON.stringify(value));
const byId = (documents) => Object.fromEntries(documents.map((each) => [each.id, each]));

/** Checks that a client holds exactly what `state` lets its user see. Only old history may lack. */
export function expectAgreement(
  documents,
  state,
  userId,
  collections = [...collectionRules.keys()],
) {
  const visible = visibleTo(state, userId);
  for (const collection of collections) {
    const limit = collectionRules.get(collection).snapshotLimit ?? Infinity;
    const held = byId([...documents.all(collection)]);
    const all = visible
      .filter((each) => each.collection === collection)
      .map(({ document }) => document);
    const isOwn = (document) => audiencesOf(collection, document).some(userOfAudience);
    const recent = (document) =>
      all.filter((each) => isOwn(each) === isOwn(document)).slice(-limit);
    const due = all.filter(
      (document) => document.id in held || recent(document).includes(document),
    );
    expect({ userId, [collection]: overTheWire(held) }).toEqual({
      userId,
      [collection]: overTheWire(byId(due)),
    });
  }
}
