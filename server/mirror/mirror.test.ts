import pino from 'pino';
import { documentsFetched, heartbeat } from '../../shared/protocol/control';
import { envelope } from '../../shared/protocol/envelope';
import { TestMeeting } from '../../tests/support/meeting';
import { Mirror } from './mirror';

let mirror, deliver, reconnect, endedInStore, asked, engine, differences;

const tell = (seq, epoch = 1) => {
  const { name, payload } = engine.events[seq - 1];
  deliver(
    envelope(name, { meeting_id: engine.id, ...payload }, { seq, epoch, current_time: engine.now }),
  );
};
const sendDocuments = (epoch = 1) => {
  const { seq } = engine.ledger;
  const documents = JSON.parse(JSON.stringify([...engine.state.documents()]));
  deliver(
    documentsFetched.create(
      { meeting_id: engine.id, seq, epoch, documents },
      { after: seq, epoch },
    ),
  );
};
const beat = (fields) =>
  deliver(heartbeat.create({ started_on: 1, timestamp: 1, engine_id: 'e', ...fields }));
const say = (text) => (engine.call('ana', 'chat.send', { text }), engine.ledger.seq);
const chat = () => [...mirror.get(engine.id).state.all('chat')].map(({ text }) => text);

beforeEach(async () => {
  jest.useFakeTimers();
  endedInStore = false;
  asked = [];
  differences = [];
  const bus = {
    publish: (_channel, { header }) => asked.push(header.name),
    subscribe: async (_prefix, listener) => (deliver = (message) => listener('', message)),
    onReconnect: (listener) => (reconnect = listener),
  };
  mirror = new Mirror(bus, pino({ level: 'silent' }), 'node', async () => endedInStore);
  mirror.watch({ loaded: (_meeting, changes) => differences.push(...changes) });
  await mirror.start();
  engine = new TestMeeting();
  engine.join('Ana', 'MODERATOR');
  engine.events.forEach((_, index) => tell(index + 1));
  asked.length = 0;
});
afterEach(() => {
  mirror.close();
  jest.useRealTimers();
});

test('an event that comes twice counts once', () => {
  const seq = say('One');
  tell(seq);
  tell(seq);
  expect(chat()).toEqual(['One']);
  expect(asked).toEqual([]);
});

test('after a gap it fetches the state, and passes on only the difference', () => {
  tell(say('One'));
  say('Two');
  tell(say('Three'));
  expect(chat()).toEqual(['One']);
  expect(asked).toEqual(['get_meeting_documents_request']);
  sendDocuments();
  const lines = differences.filter(({ collection }) => collection === 'chat');
  expect(lines.map(({ document }) => document.text)).toEqual(['Two', 'Three']);
  tell(say('Four'));
  expect(chat()).toEqual(['One', 'Two', 'Three', 'Four']);
});

test('a heartbeat shows that the last event, or the end, was lost', () => {
  beat({ meetings: [{ id: engine.id, seq: engine.ledger.seq, epoch: 1 }] });
  expect(asked).toEqual([]);
  beat({ meetings: [{ id: engine.id, seq: say('Lost'), epoch: 1 }] });
  expect(asked).toEqual(['get_meeting_documents_request']);
  beat({ recently_ended: [engine.id] });
  expect(mirror.get(engine.id)).toBeUndefined();
});

test('after a broken link it fetches what has no number, such as a cursor', () => {
  engine.call('ana', 'whiteboard.moveCursor', { x: 0.5, y: 0.5 });
  reconnect();
  expect(asked).toContain('get_meeting_documents_request');
  sendDocuments();
  expect(mirror.get(engine.id).state.count('cursors')).toBe(1);
});

test('a meeting that no engine speaks of is dropped once the store says that it ended', async () => {
  await jest.advanceTimersByTimeAsync(30_000);
  expect(mirror.get(engine.id)).toBeDefined();
  endedInStore = true;
  await jest.advanceTimersByTimeAsync(30_000);
  expect(mirror.hasEnded(engine.id)).toBe(true);
});

test('an owner that has been replaced is not heard', () => {
  sendDocuments(2);
  tell(say('Stale'), 1);
  expect(chat()).toEqual([]);
});

test('what it cannot read is counted and skipped', () => {
  const header = { seq: engine.ledger.seq + 1, epoch: 1 };
  deliver(undefined);
  deliver({ header: {} });
  deliver(envelope('send_public_chat_message', { meeting_id: engine.id, message: 7 }, header));
  deliver(envelope('from_the_future', { meeting_id: engine.id }, header));
  expect(mirror.skipped.count).toBe(4);
  tell(say('Still here'));
  expect(chat()).toEqual(['Still here']);
});
