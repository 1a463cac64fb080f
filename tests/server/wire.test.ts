import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Manager } from 'socket.io-client';
import { closeRawSockets, rawSocket } from '../support/rawSocket';
import { startServer, until } from '../support/server';

let server;
beforeAll(async () => (server = await startServer({ LOG_LEVEL: 'debug' })));
afterEach(closeRawSockets);
afterAll(() => server.stop());

const refusal = (code) => ({ ok: false, error: expect.objectContaining({ code }) });

const storedBytes = () =>
  readdirSync(server.dataDir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'))
    .join();

test("nobody is sent another meeting's data, others' private chat, a token or a password", async () => {
  const tides = await server.createMeeting({
    moderatorPW: 'moderator-password',
    moderatorOnlyMessage: 'For moderators',
  });
  const staff = await server.createMeeting({ name: 'Staff Room' });
  const seats = await Promise.all([
    tides.join('Ana', 'MODERATOR'),
    tides.join('Bo'),
    tides.join('Cy'),
    staff.join('Di', 'MODERATOR'),
  ]);
  const [ana, bo, cy, di] = await Promise.all(seats.map((seat) => rawSocket(seat)));
  await di.call('chat.send', { text: 'Staff only' });
  await bo.call('chat.send', { text: 'Between us', to: cy.userId });
  expect(await bo.call('chat.send', { text: 'Astray', to: di.userId })).toEqual(
    refusal('user_not_found'),
  );
  await ana.call('chat.send', { text: 'For all' });
  const late = await rawSocket(tides.join('Eli'));
  await until(() => [bo, cy, late].every((client) => client.wire().includes('For all')));

  const sentTo = (text) => [ana, bo, cy, di, late].filter((client) => client.wire().includes(text));
  const names = (clients) => clients.map(({ userId }) => userId);
  expect(names(sentTo('Between us'))).toEqual(names([bo, cy]));
  expect(names(sentTo('Staff'))).toEqual(names([di]));
  expect(names(sentTo('For moderators'))).toEqual(names([ana]));
  expect(names(sentTo('moderator-password'))).toEqual([]);
  for (const secret of [server.secret, ...seats.map(({ authToken }) => authToken)]) {
    expect(names(sentTo(secret))).toEqual([]);
    expect(server.output).not.toContain(secret);
    expect(storedBytes().includes(secret)).toBe(false);
  }
});

test('wrong credentials get connect_error', async () => {
  const [tides, staff] = await Promise.all([server.createMeeting(), server.createMeeting()]);
  const [ana, bo] = await Promise.all([tides.join('Ana', 'MODERATOR'), tides.join('Bo')]);
  for (const [wrong, code] of [
    [{ authToken: 'guess' }, 'invalid_token'],
    [{ authToken: { $ne: null } }, 'invalid_token'],
    [{ authToken: undefined }, 'invalid_token'],
    [{ userId: ana.userId }, 'invalid_token'],
    [{ userId: 'system' }, 'invalid_token'],
    [{ meetingId: staff.id }, 'invalid_token'],
    [{ meetingId: 'nowhere' }, 'meeting_not_found'],
  ]) {
    await expect(rawSocket({ ...bo, ...wrong })).rejects.toThrow(code);
  }
});

test('forbidden, malformed and oversized calls are refused, and the meeting goes on', async () => {
  const meeting = await server.createMeeting();
  const ana = await rawSocket(meeting.join('Ana', 'MODERATOR'));
  const bo = await rawSocket(meeting.join('Bo'));
  expect(await bo.call('slides.goTo', { page: 1 })).toEqual(refusal('forbidden'));
  expect(await bo.call('users.eject', { userId: ana.userId })).toEqual(refusal('forbidden'));
  expect(await ana.call('users.register', {})).toEqual(refusal('forbidden'));
  expect(await bo.call('constructor', {})).toEqual(refusal('unknown_method'));
  expect(await bo.call('chat.send', { text: 7 })).toEqual(refusal('invalid_params'));
  expect(await bo.call('chat.send', { text: 'x'.repeat(100_000) })).toEqual(refusal('too_large'));
  const deep = JSON.parse('['.repeat(200) + ']'.repeat(200));
  for (const call of [null, 'text', [], { id: 'a' }, { id: {}, method: 'chat.send' }]) {
    expect(await bo.socket.emitWithAck('call', call)).toEqual(refusal('malformed'));
  }
  for (const params of [{ deep }, { text: Buffer.from('bytes') }]) {
    expect(await bo.call('chat.send', params)).toEqual(refusal('malformed'));
  }
  for (const garbage of ['2["call",', '2[{"toString":1}]', '9', `2["${'x'.repeat(600_000)}"]`]) {
    const { socket } = await rawSocket(meeting.join('Cy'));
    socket.io.engine.write(garbage);
    await once(socket, 'disconnect');
  }
  expect(await bo.call('chat.send', { text: 'Still here' })).toEqual({ ok: true });
});

test('a repeated call gets its first answer and has no second effect, even after a restart', async () => {
  const meeting = await server.createMeeting();
  const [anaSeat, boSeat] = [await meeting.join('Ana', 'MODERATOR'), await meeting.join('Bo')];
  let [ana, bo] = [await rawSocket(anaSeat), await rawSocket(boSeat)];
  expect(await ana.call('slides.addBlankPage', {}, 'first')).toEqual({ ok: true });
  expect(await bo.call('slides.addBlankPage', {}, 'first')).toEqual(refusal('forbidden'));
  await ana.call('users.makePresenter', { userId: bo.userId });
  await server.restart();
  [ana, bo] = [await rawSocket(anaSeat), await rawSocket(boSeat)];
  expect(await ana.call('slides.addBlankPage', {}, 'first')).toEqual({ ok: true });
  expect(await bo.call('slides.addBlankPage', {}, 'first')).toEqual(refusal('forbidden'));
  expect((await rawSocket(meeting.join('Cy'))).wire()).toContain('"pageCount":2');
});

test('an ejected user is told so, is sent nothing more, and cannot come back', async () => {
  const meeting = await server.createMeeting();
  const seat = await meeting.join('Bo');
  const [ana, bo] = [await rawSocket(meeting.join('Ana', 'MODERATOR')), await rawSocket(seat)];
  await Promise.all([
    once(bo.socket, 'disconnect'),
    ana.call('users.eject', { userId: bo.userId }),
    ana.call('chat.send', { text: 'Afterwards' }),
  ]);
  expect(bo.wire()).toContain('["closing",{"code":"ejected"}]');
  expect(bo.wire()).not.toContain('Afterwards');
  await expect(rawSocket(seat)).rejects.toThrow('ejected');
});

test('the end of a meeting is answered, then told to all, also to those who come later', async () => {
  const meeting = await server.createMeeting();
  const seat = await meeting.join('Bo');
  const [ana, bo] = [await rawSocket(meeting.join('Ana', 'MODERATOR')), await rawSocket(seat)];
  expect(await ana.call('meetings.end')).toEqual({ ok: true });
  await until(() => bo.wire().includes('["closing",{"code":"meeting_ended"}]'));
  await expect(rawSocket(seat)).rejects.toThrow('meeting_ended');
});

test('a client behind a proxy that blocks WebSockets is served by polling', async () => {
  const meeting = await server.createMeeting();
  const bo = await rawSocket(meeting.join('Bo'), { transports: ['polling'] });
  expect(await bo.call('chat.send', { text: 'Ünïcode 潮' })).toEqual({ ok: true });
  expect(bo.wire()).toContain('Ünïcode 潮');
  await Promise.all([once(bo.socket.io.engine, 'close'), bo.call('users.leave')]);
});

test('a link that tries one token after another is cut', async () => {
  const { meetingId, userId } = await (await server.createMeeting()).join('Ana');
  const options = { path: '/html5client/socket.io', transports: ['websocket'] };
  const { engine } = new Manager(server.url, { ...options, reconnection: false });
  await new Promise((resolve) => engine.once('open', resolve));
  for (let guess = 0; guess < 50; guess++) {
    engine.write(`0${JSON.stringify({ meetingId, userId, authToken: `guess-${guess}` })}`);
  }
  await until(() => engine.readyState === 'closed', 10_000);
  expect((await fetch(`${server.url}/html5client/check`)).ok).toBe(true);
});
