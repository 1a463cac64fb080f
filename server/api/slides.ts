import { MAX_DECK_BYTES } from '../../shared/meeting/slides/documents';
import type { Context } from '../context';
import { messageOf } from '../errors';
import { outgoingOf } from '../outgoing';
import { OutgoingError } from '../outgoing/client';
import { randomKey } from '../security/secrets';
import { addDeck } from '../slides/addDeck';
import { liveMeeting, type MeetingView } from './directory';
import type { SlideDocument } from './documents';

const DOWNLOAD_TIMEOUT_MS = 120_000;

async function download(context: Context, url: string): Promise<Buffer> {
  const { status, body } = await outgoingOf(context).send({
    url,
    timeoutMs: DOWNLOAD_TIMEOUT_MS,
    maxBytes: MAX_DECK_BYTES,
    followRedirects: true,
  });
  if (status !== 200) throw new OutgoingError('unreachable', `The host answered ${status}.`);
  return body;
}

async function load(context: Context, meetingId: string, document: SlideDocument): Promise<void> {
  const { source, ...deck } = document;
  if (!liveMeeting(context, meetingId)) return;
  try {
    const content = 'url' in source ? await download(context, source.url) : source.content;
    const answer = await addDeck(context, meetingId, { ...deck, content });
    if (!answer.ok) throw new Error(answer.error.code);
  } catch (error) {
    context.log.warn({ meetingId, cause: messageOf(error) }, 'Slides could not be loaded.');
    if (!(error instanceof OutgoingError)) return;
    await context.requests.call(meetingId, 'slides.startConversion', {
      ...deck,
      name: deck.name.slice(-100),
      presentationId: randomKey(24),
      error: error.code === 'too_large' ? 'too_large' : 'download_failed',
    });
  }
}

/** Resolves once inline slides are stored. Those named by URL follow, and never fail the call. */
export async function loadSlides(
  context: Context,
  { id, meeting }: MeetingView,
  documents: SlideDocument[],
): Promise<void> {
  if (meeting.disabledFeatures.includes('presentation')) return;
  const loadEach = async (kind: 'content' | 'url'): Promise<void> => {
    for (const document of documents) {
      if (kind in document.source) await load(context, id, document);
    }
  };
  await loadEach('content');
  loadEach('url').catch((err: unknown) => context.log.error({ err }, 'Slides were not loaded.'));
}
