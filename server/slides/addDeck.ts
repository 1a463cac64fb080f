import { randomBytes } from 'node:crypto';
import { MAX_DECK_BYTES, type ConversionError } from '../../shared/meeting/slides/documents';
import { cleanText } from '../../shared/meeting/text';
import { refuse, type Answer } from '../../shared/protocol/socket';
import type { Context } from '../context';
import { kindOf, namesADeck } from './fileKind';
import { deckFolder, originalPath } from './files';

export interface NewDeck {
  name: string;
  content: Buffer;
  /** Whether it is shown as soon as its first page is ready. */
  current: boolean;
  downloadable: boolean;
  removable: boolean;
}

const MAX_NAME_LENGTH = 255;
/** A deck's images take room too, and the journal must still fit afterwards. */
const SPARE_BYTES = 200 * 1024 * 1024;

function tidyName(name: string): string {
  const tidy = cleanText(name).replace(/\s+/g, ' ').normalize().trim();
  return [...tidy].slice(-MAX_NAME_LENGTH).join('') || 'slides';
}

function faultOf(name: string, content: Buffer): ConversionError | undefined {
  if (content.length === 0) return 'empty';
  if (content.length > MAX_DECK_BYTES) return 'too_large';
  const kind = kindOf(content);
  // An office document is a ZIP archive, but not every archive is a document.
  if (kind === 'office' && /\.zip$/i.test(name)) return 'unsupported';
  if (kind) return undefined;
  return namesADeck(name) ? 'damaged' : 'unsupported';
}

/**
 * Stores a file and has it converted by the node that owns the meeting. It resolves once the file
 * is safe. What is wrong with the file itself reaches the presenter through `conversions`.
 */
export async function addDeck(
  { store, requests }: Context,
  meetingId: string,
  { name: givenName, content, ...choices }: NewDeck,
): Promise<Answer<{ presentationId: string }>> {
  const presentationId = randomBytes(12).toString('hex');
  const name = tidyName(givenName);
  const freeBytes = (await store.files.freeBytes()) ?? Infinity;
  const error =
    faultOf(name, content) ?? (freeBytes < content.length + SPARE_BYTES ? 'no_space' : undefined);
  if (!error) await store.files.write(originalPath(meetingId, presentationId), content);
  const params = { presentationId, name, error, ...choices };
  const answer = await requests.call(meetingId, 'slides.startConversion', params);
  if (answer.ok) return { ok: true, result: { presentationId } };
  await store.files.remove(deckFolder(meetingId, presentationId));
  return refuse(answer.error.code);
}
