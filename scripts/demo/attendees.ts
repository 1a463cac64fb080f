import { currentSlide } from '../../shared/meeting/slides/documents';
import type { TestClient } from '../../tests/support/client';

export const NAMES = ['Amara', 'Bo', 'Chiara', 'Daichi', 'Elif', 'Farid'];

/** By the title of a sample slide: who says what when it is shown. */
const REMARKS: Record<string, { seat: number; text: string; raisesHand?: true }[]> = {
  'Two bulges': [
    { seat: 2, text: 'Why is there a bulge on the far side too?', raisesHand: true },
    { seat: 4, text: 'I wondered that as well.' },
  ],
  'Spring and neap tides': [
    { seat: 1, text: 'So a spring tide has nothing to do with the season?' },
  ],
  'When is the range largest?': [{ seat: 5, text: 'Could you make this one a poll?' }],
};

const GREETINGS = ['Good morning!', undefined, 'Hello everyone', 'おはようございます'];
const HAND_UP_MS = 30_000;

/** Has one scripted attendee greet the teacher, remark on slides and answer polls. */
export function attend(client: TestClient, seat: number): void {
  const { documents } = client;
  const done = new Set<string>();
  const onceOnly = (key: string, act: () => unknown): void => {
    if (!done.has(key)) setTimeout(act, 1200 + seat * 700);
    done.add(key);
  };

  documents.subscribe('users', () => {
    const text = GREETINGS[seat];
    if (!text || !client.all('users').some((user) => user.presenter)) return;
    onceOnly('greeting', () => client.call('chat.send', { text }));
  });

  const remarkOnSlide = (): void => {
    const remark = REMARKS[currentSlide(documents)?.title ?? '']?.find(
      (each) => each.seat === seat,
    );
    if (!remark) return;
    onceOnly(remark.text, async () => {
      await client.call('chat.send', { text: remark.text });
      if (!remark.raisesHand) return;
      await client.call('users.setHand', { raised: true });
      setTimeout(() => void client.call('users.setHand', { raised: false }), HAND_UP_MS);
    });
  };
  documents.subscribe('presentations', remarkOnSlide);
  documents.subscribe('slides', remarkOnSlide);

  documents.subscribe('polls', () => {
    for (const { id: pollId, answers } of client.all('polls')) {
      // Most choose the second answer, so that a chart has something to show.
      const answer = answers[(seat % 3 > 0 ? 1 : seat / 1.5) % answers.length];
      const vote = answer
        ? { answerIds: [answer.id] }
        : { text: seat % 3 > 0 ? 'The Moon' : 'Wind' };
      onceOnly(pollId, () => client.call('polls.vote', { pollId, ...vote }));
    }
  });
}
