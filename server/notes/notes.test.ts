import { NotesReplica } from '../../client/notes/replica';
import { closeClients, connect } from '../../tests/support/client';
import { startServer, until } from '../../tests/support/server';

let server;
beforeAll(async () => void (server = await startServer()));
afterEach(closeClients);
afterAll(() => server.stop());

function open(client, refused = () => {}) {
  return new Promise((resolve) => {
    const replica = new NotesReplica(client, { loaded: () => resolve(replica), refused });
  });
}

test('what two people type while the server is down merges, and only readers are sent it', async () => {
  const meeting = await server.createMeeting();
  const [ana, bo, cy] = await Promise.all(
    ['Ana', 'Bo', 'Cy'].map((name) => connect(meeting.join(name))),
  );
  const pushedToCy = [];
  cy.on('notes', (push) => pushedToCy.push(push));
  const [anas, bos] = await Promise.all([open(ana), open(bo)]);
  anas.text.insert(0, 'tide');
  await until(() => bos.text.toString() === 'tide');

  await server.kill();
  anas.text.insert(0, 'High ');
  anas.text.insert(5, 'spring ');
  bos.text.insert(4, 's');
  await server.start();
  await until(() => [anas, bos].every(({ text }) => text.toString() === 'High spring tides'));
  await until(() => cy.status.state === 'live');
  expect(pushedToCy).toEqual([]);
  expect((await open(cy)).text.toString()).toBe('High spring tides');
});

test('a writer is told when an edit is turned down', async () => {
  const meeting = await server.createMeeting({ lockSettingsDisableNotes: 'true' });
  const refusals = [];
  const replica = await open(await connect(meeting.join('Bo')), (error) => refusals.push(error));
  replica.text.insert(0, 'Too late');
  await until(() => refusals.length > 0);
  expect(refusals).toEqual([{ code: 'locked' }]);
});
