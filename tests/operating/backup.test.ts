import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { closeClients, connect } from '../support/client';
import { lectern } from '../support/command';
import { scratchFolders } from '../support/folders';
import { SECRET, startServer } from '../support/server';
import { startMongo } from '../support/services';
import { fetchSlide, onePage } from '../support/slide';

const newFolder = scratchFolders();
const backup = join(newFolder(), 'monday.backup');
const running: { stop(): Promise<void> }[] = [];
let seat;

afterEach(async () => {
  closeClients();
  for (const each of running.splice(0).reverse()) await each.stop();
});

beforeAll(async () => {
  const server = await startServer();
  running.push(server);
  seat = await (await server.createMeeting({}, await onePage())).join('Bo');
  const client = await connect(seat);
  await client.must('chat.send', { text: 'before a checkpoint' });
  await fetchSlide(client);
  await server.restart('SIGTERM');
  await client.must('chat.send', { text: 'after it\u2028课' });
  expect((await lectern(['backup', backup], server.env)).stdout).toMatch(/^Wrote .*meetings: 1/);
});

async function expectClassToGoOn(env: object): Promise<void> {
  const server = await startServer({ ...env, BBB_SECRET: '' });
  running.push(server);
  const client = await connect({ ...seat, origin: server.url });
  expect(client.all('chat').map(({ text }) => text.replace(/\s/g, ' '))).toEqual([
    'before a checkpoint',
    'after it 课',
  ]);
  expect(await fetchSlide(client)).toMatch(/^image/);
  expect(await (await fetch(server.apiUrl('getMeetings', {}, SECRET))).text()).toContain(
    'Tides 101',
  );
}

it('restores a running class, with its slides, seats and secret, but never over data', async () => {
  const env = { DATA_DIR: newFolder() };
  expect(statSync(backup).mode & 0o077).toBe(0);
  expect((await lectern(['restore', backup], env)).code).toBe(0);
  expect((await lectern(['restore', backup], env)).stderr).toContain('restoring never overwrites');
  await expectClassToGoOn(env);
});

it('moves data into MongoDB and out again', async () => {
  const mongo = await startMongo();
  running.push(mongo);
  const env = () => ({ MONGO_URL: mongo.url, DATA_DIR: newFolder() });
  const second = join(newFolder(), 'tuesday.backup');
  const back = { DATA_DIR: newFolder() };
  expect((await lectern(['restore', backup], env())).code).toBe(0);
  expect((await lectern(['backup', second], env())).code).toBe(0);
  expect((await lectern(['restore', second], back)).code).toBe(0);
  await Promise.all([expectClassToGoOn(env()), expectClassToGoOn(back)]);
});

it('says what is wrong with a file or a folder', async () => {
  const fileOf = (content: Uint8Array | string): string => {
    const path = join(newFolder(), 'file');
    writeFileSync(path, content);
    return path;
  };
  const cases = [
    [['restore', fileOf(readFileSync(backup).subarray(0, -4))], 'is damaged or cut short'],
    [['restore', fileOf('hello')], 'is not a Lectern backup'],
    [['restore', fileOf(gzipSync('{"kind":"lectern-backup","format":99}\n'))], 'has format 99'],
    [['restore', `${backup}.none`], 'Cannot read'],
    [['backup', backup], 'exists already'],
    [['backup', `${backup}.new`], 'holds no data'],
  ] as const;
  const outcomes = await Promise.all(
    cases.map(([args]) => lectern([...args], { DATA_DIR: newFolder() })),
  );
  expect(outcomes).toEqual(
    cases.map(([, words]) => ({ code: 1, stdout: '', stderr: expect.stringContaining(words) })),
  );
});
