/** Each feature adds its collections here by module augmentation, beside its document types. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Collections {}

export type CollectionName = keyof Collections;
export type AnyDocument = Collections[CollectionName];

/** A document added or replaced, or with `document: null` removed. */
export interface Change<Name extends CollectionName = CollectionName> {
  collection: Name;
  id: string;
  document: Collections[Name] | null;
}

/** A meeting's documents. They are never changed in place, so they can be shared and compared. */
export interface State {
  get<Name extends CollectionName>(collection: Name, id: string): Collections[Name] | undefined;
  /** In the order in which they were added. */
  all<Name extends CollectionName>(collection: Name): Iterable<Collections[Name]>;
  count(collection: CollectionName): number;
  /** The documents whose collection files them under `key`, in the order in which they came. */
  where<Name extends CollectionName>(
    collection: Name,
    key: string,
  ): ReadonlyMap<string, Collections[Name]>;
}

export function put<Name extends CollectionName>(
  collection: Name,
  document: Collections[Name],
): Change {
  return { collection, id: document.id, document };
}

export function remove(collection: CollectionName, id: string): Change {
  return { collection, id, document: null };
}

/** Changes some fields of a document, or nothing if there is no such document. */
export function patch<Name extends CollectionName>(
  state: State,
  collection: Name,
  id: string,
  fields: Partial<Collections[Name]>,
): Change[] {
  const document = state.get(collection, id);
  return document ? [put(collection, { ...document, ...fields })] : [];
}

/** The only document of a collection that holds one, such as `meetings`. */
export function single<Name extends CollectionName>(
  state: Pick<State, 'all'>,
  collection: Name,
): Collections[Name] | undefined {
  for (const document of state.all(collection)) return document;
  return undefined;
}
