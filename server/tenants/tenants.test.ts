import { XMLParser } from 'fast-xml-parser';
import { closeClients, connect } from '../../tests/support/client';
import { callJson, lectern, seatAt } from '../../tests/support/hosting';
import { hookEvents, startReceiver } from '../../tests/support/receiver';
import { startServer } from '../../tests/support/server';
import { eventually } from '../../tests/support/waiting';

let server;
let lms;

function apiWith(secret: string) {
  return async (call: string, params = {}) => {
    const response = await fetch(server.apiUrl(call, params, secret));
    return new XMLParser({ parseTagValue: false }).parse(await response.text()).response;
  };
}

async function addTenant(id: string, settings = {}) {
  const [secret] = (await callJson(server, 'POST', '/tenants', { id, ...settings })).body.secrets;
  const api = apiWith(secret);
  const join = (meetingID, fullName, more = {}) =>
    api('join', { meetingID, fullName, role: 'MODERATOR', redirect: 'false', ...more });
  const json = (method, path, body?) => callJson(server, method, path, body, secret);
  return { api, join, json };
}

beforeAll(async () => {
  server = await startServer({ FETCH_ALLOW_HOSTS: '127.0.0.1' });
  lms = await startReceiver();
});
afterEach(closeClients);
afterAll(() => Promise.all([server.stop(), lms.close()]));

test("none can see, join, end or hear of another's meetings, even with the same id", async () => {
  const north = await addTenant('north');
  const south = await addTenant('south');
  const { hookID } = await south.api('hooks/create', { callbackURL: `${lms.url}/south` });
  const maths = { meetingID: 'maths', voiceBridge: '70001' };
  const { internalMeetingID } = await north.api('create', { ...maths, name: 'North' });
  const ana = await connect(seatAt((await north.join('maths', 'Ana')).url));
  await ana.must('breakouts.start', { rooms: [{ name: 'A' }, { name: 'B' }], minutes: 5 });
  await eventually(async () =>
    expect((await north.api('getMeetings')).meetings.meeting).toHaveLength(3),
  );
  const room = (await north.json('POST', '/rooms', { name: 'Ours' })).body;

  for (const api of [south.api, apiWith(server.secret)]) {
    expect((await api('getMeetings')).messageKey).toBe('noMeetings');
    expect((await api('getSessions')).messageKey).toBe('noSessions');
    for (const meetingID of ['maths', internalMeetingID]) {
      expect((await api('isMeetingRunning', { meetingID })).running).toBe('false');
      for (const call of ['getMeetingInfo', 'end', 'insertDocument', 'sendChatMessage', 'join']) {
        const params = {
          meetingID,
          message: 'Hi',
          fullName: 'Eve',
          role: 'VIEWER',
          redirect: 'false',
        };
        expect((await api(call, params)).messageKey).toMatch(
          /^(notFound|meetingNotFound|invalidMeetingIdentifier)$/,
        );
      }
    }
  }
  for (const [method, path, body] of [
    ['GET', `/rooms/${room.id}`],
    ['PATCH', `/rooms/${room.id}`, { name: 'Theirs' }],
    ['DELETE', `/rooms/${room.id}`],
    ['POST', `/meetings/${internalMeetingID}/join`, { name: 'Eve' }],
  ]) {
    expect((await south.json(method, path, body)).status).toBe(404);
  }
  expect((await south.json('GET', '/rooms')).body).toEqual([]);
  expect((await south.json('GET', '/tenants')).status).toBe(403);
  expect((await north.api('hooks/list')).hooks).toBe('');
  expect((await north.api('hooks/destroy', { hookID })).messageKey).toBe('destroyMissingHook');

  const own = await south.api('create', { ...maths, name: 'South' });
  expect(own.messageKey).toBe('');
  await south.api('end', maths);
  expect((await north.api('getMeetingInfo', maths)).meetingName).toBe('North');
  const heard = () =>
    hookEvents(lms.requests.filter(({ path }) => path.startsWith('/south'))).map(
      ({ data }) => data,
    );
  await eventually(() => expect(heard().at(-1).id).toBe('meeting-ended'));
  expect(
    new Set(heard().map(({ attributes }) => attributes.meeting['internal-meeting-id'])),
  ).toEqual(new Set([own.internalMeetingID]));

  await callJson(server, 'DELETE', '/tenants/north');
  await eventually(() => expect(ana.status.code).toBe('meeting_ended'));
  expect((await north.api('getMeetings')).messageKey).toBe('checksumError');
  expect((await (await addTenant('north')).json('GET', '/rooms')).body).toEqual([]);
});

test('limits hold, also against a burst', async () => {
  const { api, join } = await addTenant('small', { maxMeetings: 2, maxAttendees: 2 });
  const ids = ['m1', 'm2', 'm3', 'm4', 'm5'];
  const answers = await Promise.all(
    ids.map((meetingID) => api('create', { meetingID, name: 'Tides' })),
  );
  expect(answers.filter(({ messageKey }) => messageKey === 'maxMeetingsReached')).toHaveLength(3);
  const open = answers.flatMap(({ meetingID }) => meetingID ?? []);
  expect((await api('create', { meetingID: open[0], name: 'Tides' })).messageKey).toBe(
    'duplicateWarning',
  );

  const refused = await join(open[0], 'Di', { userID: 'x'.repeat(257) });
  expect(refused.messageKey).toBe('sizeError');
  const links = await Promise.all([...open, ...open, ...open].map((id) => join(id, 'Ana')));
  const given = links.filter(({ messageKey }) => messageKey !== 'maxParticipantsReached');
  expect(given).toHaveLength(2);
  const [ana, bo] = await Promise.all(given.map(({ url }) => connect(seatAt(url))));
  expect((await join(open[0], 'Cy')).messageKey).toBe('maxParticipantsReached');
  expect((await join(open[0], 'Ana', { userID: ana.seat.userId })).returncode).toBe('SUCCESS');
  await bo.call('users.leave', {});
  await eventually(async () => expect((await join(open[0], 'Cy')).returncode).toBe('SUCCESS'));
});

test('defaults, forced and blocked parameters, logo and start slide apply', async () => {
  const { api, join } = await addTenant('ruled', {
    defaults: { duration: '60', bannerText: 'Usual', 'userdata-theme': 'dark' },
    forced: { record: 'false', disabledFeatures: 'polls', meta_owner: 'ruled' },
    blocked: ['welcome', 'avatarURL'],
    logoUrl: `${lms.url}/logo.png`,
    startSlideUrl: `${lms.url}/start.pdf`,
  });
  await api('create', {
    ...{ meetingID: 'm1', name: 'Tides', duration: '', bannerText: 'Own', welcome: 'Hi' },
    ...{ record: 'true', disabledFeaturesExclude: 'polls', meta_OWNER: 'other' },
  });
  const ana = await connect(
    seatAt((await join('m1', 'Ana', { avatarURL: `${lms.url}/a.png` })).url),
  );
  expect(ana.all('meetings')[0]).toMatchObject({
    ...{ durationMinutes: 60, bannerText: 'Own', welcome: '', record: false },
    ...{ disabledFeatures: ['polls'], logoUrl: `${lms.url}/logo.png` },
  });
  expect(ana.all('seats')).toMatchObject([{ avatarUrl: '', userdata: { theme: 'dark' } }]);
  expect((await api('getMeetingInfo', { meetingID: 'm1' })).metadata).toEqual({ owner: 'ruled' });
  await eventually(() => expect(ana.all('conversions')).toMatchObject([{ name: 'start.pdf' }]));
});

test('the command line adds a tenant and rotates its secret while the server runs', async () => {
  const run = async (...args) =>
    JSON.parse((await lectern(server, 'tenants', ...args, '--json')).stdout);
  const works = async (secret) => (await apiWith(secret)('getMeetings')).returncode === 'SUCCESS';
  const added = await run('add', 'west', '--max-meetings', '3', '--force', 'record=false');
  expect((await run('set', 'west', '--bearer-hosts', 'a.test,b.test:81')).bearerHosts).toEqual([
    'a.test',
    'b.test:81',
  ]);
  expect(added).toMatchObject({ maxMeetings: 3, forced: { record: 'false' } });
  expect((await callJson(server, 'POST', '/tenants', { id: 'west' })).status).toBe(409);

  const { secrets } = await run('rotate', 'west');
  expect(secrets[0]).toBe(added.secrets[0]);
  expect(await Promise.all(secrets.map(works))).toEqual([true, true]);
  await run('retire', 'west');
  expect(await Promise.all(secrets.map(works))).toEqual([false, true]);
});

test('the default tenant rotates by way of BBB_SECRET', async () => {
  const [old, fresh] = (await callJson(server, 'POST', '/tenants/default/rotate')).body.secrets;
  expect((await apiWith(fresh)('getMeetings')).returncode).toBe('SUCCESS');
  server.env.BBB_SECRET = fresh;
  await server.restart();
  expect((await apiWith(old)('getMeetings')).messageKey).toBe('checksumError');
  expect(
    (await callJson(server, 'GET', '/tenants/default', undefined, fresh)).body.secrets,
  ).toEqual([fresh]);
});
