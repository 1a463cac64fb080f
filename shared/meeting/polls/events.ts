import { z } from 'zod';
import { defineEvent } from '../feature';
import { patch, put, remove, type Change, type State } from '../state';
import { presetAnswers, voteId, type CountedAnswer, type PollAnswer } from './documents';
import { currentPoll, type Totals } from './tally';

const flag = z.boolean().default(false);
const answerSchema = z.object({ id: z.number(), key: z.string() });
const correctSchema = z.array(z.number()).default([]);

const resultSchema = z.object({
  id: z.string(),
  num_respondents: z.number(),
  num_responders: z.number(),
  answers: z.array(answerSchema.extend({ num_votes: z.number() })),
});

export type BusResult = z.output<typeof resultSchema>;

export function toBusResult(state: State, id: string, { responders, answers }: Totals): BusResult {
  return {
    id,
    // Late joiners vote too, and no more than everyone can have answered.
    num_respondents: Math.max(state.get('pollTallies', id)?.respondents ?? 0, responders),
    num_responders: responders,
    answers: answers.map(({ id, key, votes }) => ({ id, key, num_votes: votes })),
  };
}

function answersOf({ answers }: BusResult): CountedAnswer[] {
  return answers.map(({ id, key, num_votes }) => ({ id, key, votes: num_votes }));
}

const putCount = (answer: CountedAnswer): Change =>
  put('pollCounts', { id: `${answer.id}`, answer });

function recordTotals(state: State, result: BusResult): Change[] {
  if (!state.get('pollTallies', result.id)) return [];
  const { num_respondents: respondents, num_responders: responders } = result;
  return [
    ...patch(state, 'pollTallies', result.id, { respondents, responders }),
    ...answersOf(result).map(putCount),
  ];
}

function endCurrentPoll(state: State): Change[] {
  const poll = currentPoll(state);
  if (!poll) return [];
  return [
    put('polls', { ...poll, status: 'ended' }),
    remove('pollTallies', poll.id),
    ...[...state.all('pollCounts')].map(({ id }) => remove('pollCounts', id)),
  ];
}

/** Another engine does not name the type, but the client translates these two. */
function typeOf(answers: PollAnswer[]): string {
  const keys = answers.map(({ key }) => key).join();
  return ['YN', 'TF'].find((type) => presetAnswers(type)?.join() === keys) ?? 'CUSTOM';
}

export const pollStarted = defineEvent({
  name: 'poll_started_message',
  channel: 'polling',
  payload: z.object({
    requester_id: z.string(),
    poll: z.object({
      id: z.string(),
      answers: z.array(answerSchema),
      type: z.string().optional(),
      question: z.string().default(''),
      multiple: flag,
      anonymous: flag,
      correct: correctSchema,
    }),
  }),
  apply(state, { poll: { correct, type, ...poll } }, { seq, time }) {
    const respondents = Math.max(state.count('users') - 1, 0);
    return [
      ...endCurrentPoll(state),
      put('polls', {
        ...poll,
        type: type ?? typeOf(poll.answers),
        quiz: correct.length > 0,
        status: 'open',
        seq,
        startedAt: time,
        result: null,
      }),
      put('pollTallies', { id: poll.id, respondents, responders: 0, correct }),
      ...poll.answers.map((answer) => putCount({ ...answer, votes: 0 })),
    ];
  },
});

function putVote(
  state: State,
  vote: { pollId: string; userId: string; answers: PollAnswer[]; seq: number },
): Change {
  const name = state.get('users', vote.userId)?.name ?? '';
  return put('pollVotes', { ...vote, id: voteId(vote.pollId, vote.userId), name });
}

/** Of a typed poll's answers, `poll` lists only the one that this vote adds to. */
export const userVoted = defineEvent({
  name: 'user_voted_poll_message',
  channel: 'polling',
  payload: z.object({
    presenter_id: z.string(),
    poll: resultSchema,
    /** Another engine does not name the voter. */
    vote: z.object({ userid: z.string(), answers: z.array(answerSchema) }).optional(),
  }),
  apply: (state, { poll, vote }, { seq }) => [
    ...recordTotals(state, poll),
    ...(vote
      ? [putVote(state, { pollId: poll.id, userId: vote.userid, answers: vote.answers, seq })]
      : []),
  ],
});

/** Says that a user has voted, and nothing of how. */
export const ballotCast = defineEvent({
  name: 'anonymous_vote_cast_message',
  channel: 'polling',
  private: true,
  payload: z.object({ poll_id: z.string(), userid: z.string() }),
  apply(state, { poll_id: pollId, userid: userId }, { seq }) {
    const responders = (state.get('pollTallies', pollId)?.responders ?? 0) + 1;
    return [
      ...patch(state, 'pollTallies', pollId, { responders }),
      putVote(state, { pollId, userId, answers: [], seq }),
    ];
  },
});

export const ballotsCounted = defineEvent({
  name: 'anonymous_votes_counted_message',
  channel: 'polling',
  private: true,
  payload: z.object({ poll: resultSchema }),
  apply: (state, { poll }) => recordTotals(state, poll),
});

export const pollStopped = defineEvent({
  name: 'poll_stopped_message',
  channel: 'polling',
  payload: z.object({ requester_id: z.string(), poll_id: z.string() }),
  apply: (state, { poll_id }) =>
    state.get('polls', poll_id)?.status === 'open'
      ? patch(state, 'polls', poll_id, { status: 'closed' })
      : [],
});

export const pollPublished = defineEvent({
  name: 'poll_show_result_message',
  channel: 'polling',
  payload: z.object({ poll: resultSchema, correct: correctSchema }),
  apply(state, { poll, correct }) {
    if (currentPoll(state)?.id !== poll.id) return [];
    const result = { responders: poll.num_responders, answers: answersOf(poll), correct };
    return patch(state, 'polls', poll.id, { status: 'published', result });
  },
});

export const pollHidden = defineEvent({
  name: 'poll_hide_result_message',
  channel: 'polling',
  payload: z.object({ poll_id: z.string() }),
  apply: (state, { poll_id }) => (currentPoll(state)?.id === poll_id ? endCurrentPoll(state) : []),
});

export const pollEvents = [
  pollStarted,
  userVoted,
  ballotCast,
  ballotsCounted,
  pollStopped,
  pollPublished,
  pollHidden,
];
