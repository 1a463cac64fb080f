import { z } from 'zod';
import { defineQuery } from '../feature';
import { single, type State } from '../state';
import { idSchema } from '../text';
import type { CountsDocument, UserDocument } from './documents';
import { byName, foldName, nameMatcher } from './names';

const MAX_PAGE = 200;
const MAX_CACHED_LANGUAGES = 12;
/** Enough for a search at each keystroke. */
const SEARCH_RATE = { perSecond: 10, burst: 40 };

interface Directory {
  /** This document is replaced whenever someone comes or goes, so it dates the entries. */
  counts: CountsDocument | undefined;
  entries: { id: string; name: string; folded: string }[];
}

const directories = new WeakMap<State, Map<string, Directory>>();

/** The users in order of name. It starts from the last order, which is nearly right already. */
function directoryOf(state: State, language: string): Directory['entries'] {
  const byLanguage = directories.get(state) ?? new Map<string, Directory>();
  directories.set(state, byLanguage);
  const counts = single(state, 'counts');
  const last = byLanguage.get(language);
  if (last && last.counts === counts) return last.entries;

  const entries =
    last?.entries.filter(({ id, name }) => state.get('users', id)?.name === name) ?? [];
  const listed = new Set(entries.map(({ id }) => id));
  for (const { id, name } of state.all('users')) {
    if (!listed.has(id)) entries.push({ id, name, folded: foldName(name) });
  }
  entries.sort(byName(language));
  if (!last && byLanguage.size >= MAX_CACHED_LANGUAGES) byLanguage.clear();
  byLanguage.set(language, { counts, entries });
  return entries;
}

const usersWith = (state: State, ids: string[]): UserDocument[] =>
  ids.flatMap((id) => state.get('users', id) ?? []);

export const searchQueries = {
  'users.search': defineQuery({
    params: z.object({
      text: z.string().max(256).default(''),
      offset: z.int().min(0).default(0),
      limit: z.int().min(1).max(MAX_PAGE).default(50),
      language: z
        .string()
        .regex(/^[a-z]{2,3}$/)
        .default('en'),
    }),
    right: 'listUsers',
    rate: SEARCH_RATE,
    answer(state, { text, offset, limit, language }) {
      const everyone = directoryOf(state, language);
      const matches = nameMatcher(text);
      const found = text ? everyone.filter(({ folded }) => matches(folded)) : everyone;
      const ids = found.slice(offset, offset + limit).map(({ id }) => id);
      return { ok: true, result: { users: usersWith(state, ids), total: found.length } };
    },
  }),
  /** Those of some users who are still here, so that a page can be refreshed without moving. */
  'users.lookUp': defineQuery({
    params: z.object({ userIds: z.array(idSchema).max(MAX_PAGE) }),
    right: 'listUsers',
    rate: SEARCH_RATE,
    answer: (state, { userIds }) => ({ ok: true, result: { users: usersWith(state, userIds) } }),
  }),
};
