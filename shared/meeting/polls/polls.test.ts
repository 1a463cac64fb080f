import { TestMeeting } from '../../../tests/support/meeting';
import { SYSTEM } from '../feature';
import { POLL_LIMITS } from './documents';

function classroom(creation = {}) {
  const meeting = new TestMeeting(creation);
  meeting.join('Ana', 'MODERATOR');
  for (const name of ['Bo', 'Cy', 'Di']) meeting.join(name);
  const start = (params) => meeting.call('ana', 'polls.start', params).result.pollId;
  const vote = (userId, pollId, choice) =>
    meeting.call(userId, 'polls.vote', {
      pollId,
      ...(typeof choice === 'string' ? { text: choice } : { answerIds: choice }),
    });
  const published = () => {
    meeting.call('ana', 'polls.publish');
    return meeting.seenBy('bo', 'polls')[0].result;
  };
  return { meeting, start, vote, published };
}

const codeOf = (answer) => answer.error?.code;
const rows = ({ answers }) => answers.map(({ key, votes }) => [key, votes]);

test.each([
  ['YN', ['Yes', 'No']],
  ['TF', ['True', 'False']],
  ['A-5', ['A', 'B', 'C', 'D', 'E']],
  ['1-3', ['1', '2', '3']],
])('a %s poll brings its own answers', (type, keys) => {
  const { meeting, start } = classroom();
  start({ type, answers: ['ignored', 'here'] });
  expect(meeting.seenBy('bo', 'polls')[0].answers.map(({ key }) => key)).toEqual(keys);
});

test('only the presenter sees the tally until it is published on the slide and in the chat', () => {
  const { meeting, start, vote, published } = classroom();
  const pollId = start({ type: 'YN', question: 'Is the moon to blame?' });
  const before = meeting.seenBy('di');
  vote('bo', pollId, [0]);
  vote('cy', pollId, [0]);
  expect(meeting.seenBy('di')).toEqual(before);
  expect(meeting.seenBy('ana', 'pollTallies')).toMatchObject([{ responders: 2, respondents: 3 }]);
  vote('di', pollId, [1]);

  expect(rows(published())).toEqual([
    ['Yes', 2],
    ['No', 1],
  ]);
  expect(meeting.seenBy('bo', 'shapes')).toMatchObject([
    {
      type: 'poll_result',
      shapeId: pollId,
      chart: { responders: 3, answers: [{ votes: 2 }, { votes: 1 }] },
    },
  ]);
  meeting.call('ana', 'polls.publish');
  expect(meeting.seenBy('bo', 'chat').map(({ text }) => text)).toEqual([
    'Is the moon to blame?\nYes: 2 (67%)\nNo: 1 (33%)',
  ]);
});

test.each([false, true])('a late joiner votes, and nobody twice (anonymous: %s)', (anonymous) => {
  const { meeting, start, vote, published } = classroom();
  const pollId = start({ type: 'YN', anonymous });
  vote('bo', pollId, [0]);
  meeting.call('bo', 'users.leave');
  meeting.join('Bo');
  meeting.join('Ed');
  expect(codeOf(vote('bo', pollId, [1]))).toBe('already_voted');
  expect(vote('ed', pollId, [1]).ok).toBe(true);
  expect(rows(published())).toEqual([
    ['Yes', 1],
    ['No', 1],
  ]);
  expect(codeOf(vote('cy', pollId, [1]))).toBe('poll_closed');
});

test('a vote must fit the poll', () => {
  const { meeting, start, vote, published } = classroom();
  const single = start({ type: 'A-3' });
  for (const choice of [[], [3], [0, 1], 'A']) {
    expect(codeOf(vote('bo', single, choice))).toBe('answer_not_found');
  }
  expect(codeOf(vote('bo', 'another', [0]))).toBe('poll_not_found');
  meeting.call('ana', 'polls.stop');
  const several = start({ type: 'A-3', multiple: true });
  expect(codeOf(meeting.call('ana', 'polls.stop', { pollId: single }))).toBe('poll_not_found');
  vote('bo', several, [2, 0, 2]);
  expect(rows(published())).toEqual([
    ['A', 1],
    ['B', 0],
    ['C', 1],
  ]);
});

test.each([
  [{ type: 'CUSTOM', answers: ['Only one'] }, 'too_few_answers'],
  [{ type: 'CUSTOM', answers: ['Same', ' Same '] }, 'same_answers'],
  [{ type: 'CUSTOM', answers: ['a', 'b'.repeat(POLL_LIMITS.answerLength + 1)] }, 'too_large'],
  [{ type: 'YN', correct: [2] }, 'answer_not_found'],
  [{ type: 'A-7' }, 'invalid_params'],
])('a poll that makes no sense is refused (%#)', (params, code) => {
  expect(codeOf(classroom().meeting.call('ana', 'polls.start', params))).toBe(code);
});

test('an open poll is not replaced, and quizzes can be switched off', () => {
  const { meeting, start } = classroom({ settings: { disabledFeatures: ['quizzes'] } });
  expect(codeOf(meeting.call('ana', 'polls.start', { type: 'YN', correct: [0] }))).toBe(
    'quizzes_disabled',
  );
  start({ type: 'YN' });
  expect(codeOf(meeting.call('ana', 'polls.start', { type: 'TF' }))).toBe('poll_open');
});

test.each([false, true])(
  'typed answers that are alike count as one (anonymous: %s)',
  (anonymous) => {
    const { start, vote, published } = classroom();
    const pollId = start({ type: 'TYPED', anonymous });
    vote('bo', pollId, '<b>Gravity</b>');
    vote('cy', pollId, 'Neap tide');
    vote('di', pollId, ' neap  ＴＩＤＥ ');
    expect(rows(published())).toEqual([
      ['Neap tide', 2],
      ['<b>Gravity</b>', 1],
    ]);
  },
);

test('a quiz keeps its right answer from viewers until it is published', () => {
  const { meeting, start, published } = classroom();
  start({ type: 'A-4', correct: [2] });
  meeting.call('ana', 'polls.stop');
  expect(JSON.stringify(meeting.seenBy('bo'))).not.toContain('"correct"');
  expect(published().correct).toEqual([2]);
});

test('the presenter can list who answered what, unless the poll is anonymous', () => {
  const { meeting, start, vote } = classroom();
  const pollId = start({ type: 'YN' });
  vote('cy', pollId, [1]);
  expect(meeting.call('ana', 'polls.listVotes', { pollId }).result.votes).toMatchObject([
    { name: 'Cy', answers: [{ key: 'No' }] },
  ]);
  meeting.call('ana', 'polls.hide');
  expect(meeting.seenBy('bo', 'polls')).toEqual([]);
  const secret = start({ type: 'YN', anonymous: true });
  expect(codeOf(meeting.call('ana', 'polls.listVotes', { pollId: secret }))).toBe('poll_anonymous');
});

describe('an anonymous poll', () => {
  test.each([
    ['A-3', [[0], [1], [1]], [[1], [1], [0]]],
    ['TYPED', ['sun', 'Moon', 'moon'], ['moon', 'Moon', 'sun']],
  ])('leaves the same events and state whoever chose what (%s)', (type, one, other) => {
    const outcome = (choices) => {
      const { meeting, start, vote, published } = classroom();
      const pollId = start({ type, anonymous: true });
      const views = ['bo', 'cy', 'di'].map((userId, index) => {
        vote(userId, pollId, choices[index]);
        return [meeting.seenBy('ana'), meeting.seenBy(userId)];
      });
      published();
      return [views, meeting.events, [...meeting.state.documents()]];
    };
    expect(outcome(one)).toEqual(outcome(other));
  });

  test('counts a vote once if a crash stored the box but not the event', () => {
    const { meeting, start, vote, published } = classroom();
    const pollId = start({ type: 'YN', anonymous: true });
    vote('bo', pollId, [0]);
    meeting.state.commit([{ collection: 'pollVotes', id: `${pollId}/bo`, document: null }]);
    expect(vote('bo', pollId, [0]).ok).toBe(true);
    expect(published()).toMatchObject({ responders: 1, answers: [{ votes: 1 }, { votes: 0 }] });
  });
});

test.each([
  ['A-4', false],
  ['A-4', true],
  ['TYPED', false],
  ['TYPED', true],
])(
  'the thousandth vote is no larger an event than the first (%s, anonymous: %s)',
  (type, anonymous) => {
    const { meeting, start, vote, published } = classroom();
    const voters = Array.from({ length: 1000 }, (_, n) => meeting.join(`V${1000 + n}`));
    const pollId = start({ type, anonymous });
    const sizes = voters.map((userId, n) => {
      const before = meeting.events.length;
      vote(userId, pollId, type === 'TYPED' ? `answer ${n}` : [n % 4]);
      return JSON.stringify(meeting.events.slice(before)).length;
    });
    expect(sizes.at(-1)).toBeLessThan(sizes[0] + 20);
    expect(published().responders).toBe(1000);
  },
);

test("another engine's poll is followed from its start to its removal", () => {
  const meeting = new TestMeeting();
  const id = 'deck/2/1462100420000';
  const answers = [
    { id: 0, key: 'Yes' },
    { id: 1, key: 'No' },
  ];
  const poll = {
    id,
    num_respondents: 3,
    num_responders: 3,
    answers: answers.map((answer) => ({ ...answer, num_votes: 2 - answer.id })),
  };
  meeting.hear('poll_started_message', { requester_id: SYSTEM, poll: { id, answers } });
  expect(meeting.all('polls')).toMatchObject([{ type: 'YN', status: 'open', question: '' }]);
  meeting.hear('user_voted_poll_message', { presenter_id: 'mira', poll });
  expect(meeting.all('pollCounts').map(({ answer }) => answer.votes)).toEqual([2, 1]);
  meeting.hear('poll_show_result_message', { poll });
  meeting.hear('poll_stopped_message', { requester_id: 'mira', poll_id: id });
  expect(meeting.all('polls')).toMatchObject([{ status: 'published', result: { responders: 3 } }]);
  meeting.hear('poll_hide_result_message', { poll_id: id });
  meeting.hear('user_voted_poll_message', { presenter_id: 'mira', poll });
  expect(meeting.all('polls')).toMatchObject([{ status: 'ended' }]);
  expect(meeting.all('pollCounts')).toEqual([]);
});
