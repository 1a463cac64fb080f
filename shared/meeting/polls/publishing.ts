import { chatNotice } from '../chat/notices';
import { followUp, SYSTEM, type MeetingEvent } from '../feature';
import { currentSlide } from '../slides/documents';
import { single, type State } from '../state';
import { presenterOf } from '../users/roster';
import { chartShape, placeShape } from '../whiteboard/events';
import { percentOf, type PollDocument, type PollResult } from './documents';
import { pollPublished } from './events';

/** As many rows as fit the slide's height. */
const TYPED_CHART_ROWS = 15;
/** Keeps the longest result within the length of a chat message. */
const LABEL_LENGTH = 100;

function shortened(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.slice(0, LABEL_LENGTH).join('') + (characters.length > LABEL_LENGTH ? '…' : '');
}

/** It has no words of its own, as one line serves readers of every language. */
function resultText({ question }: PollDocument, result: PollResult): string {
  const rows = result.answers.map(({ id, key, votes }) => {
    const mark = result.correct.includes(id) ? ' ✓' : '';
    return `${shortened(key)}: ${votes} (${percentOf(votes, result.responders)}%)${mark}`;
  });
  return [question, ...rows].join('\n').trim();
}

function chartEvents(
  state: State,
  poll: PollDocument,
  { answers, correct, responders }: PollResult,
  respondents: number,
): MeetingEvent[] {
  const slideId = currentSlide(state)?.id;
  if (slideId === undefined) return [];
  const rows = answers
    .slice(0, poll.type === 'TYPED' ? TYPED_CHART_ROWS : undefined)
    .map(({ id, key, votes }) => ({
      label: shortened(key),
      votes,
      ...(poll.quiz && { correct: correct.includes(id) }),
    }));
  const presenter = presenterOf(state);
  return [
    placeShape({
      ...chartShape({ answers: rows, respondents, responders }),
      slideId,
      shapeId: poll.id,
      authorId: presenter?.id ?? SYSTEM,
      authorName: presenter?.name ?? '',
      byViewer: false,
    }),
  ];
}

export const showResults = followUp(pollPublished, (state, published, occasion) => {
  const poll = state.get('polls', published.poll.id);
  if (!poll?.result || poll.result.answers.length === 0) return [];
  const disabled = single(state, 'meetings')?.disabledFeatures ?? [];
  const notice = { text: resultText(poll, poll.result), name: presenterOf(state)?.name ?? '' };
  return [
    ...chartEvents(state, poll, poll.result, published.poll.num_respondents),
    ...(disabled.includes('chat') ? [] : [chatNotice(notice, occasion)]),
  ];
});
