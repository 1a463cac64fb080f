import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { openSqliteStore } from '.';
import { scratchFolders } from '../../../tests/support/folders';
import { storeContract } from '../store.contract';

const newFolder = scratchFolders();

describe('the contract', () => {
  const folder = newFolder();
  storeContract(() => openSqliteStore(folder, 'shared'));
});

it('refuses a second server on its folder until the first has closed', async () => {
  const folder = newFolder();
  const first = await openSqliteStore(folder);
  await expect(openSqliteStore(folder)).rejects.toThrow(`Another Lectern is using ${folder}`);
  await first.close();
  await expect(first.table('t').put('a', 1)).rejects.toThrow('closed');
  await (await openSqliteStore(folder)).close();
});

it('leaves no trace of a rewritten record on disk, in files that only its user reads', async () => {
  const folder = newFolder();
  const store = await openSqliteStore(folder);
  const record = (payload: string) => ({
    meetingId: 'm',
    seq: 1,
    epoch: 1,
    time: 1,
    events: [{ name: 'said', payload }],
  });
  const files = () =>
    readdirSync(folder)
      .filter((name) => name.startsWith('lectern.db'))
      .map((name) => join(folder, name));
  const onDisk = () => files().some((path) => readFileSync(path).includes('regrettable'));
  await store.meetings.append([record('regrettable '.repeat(2000))]);
  expect(onDisk()).toBe(true);
  await store.meetings.rewrite(record(''));
  expect(onDisk()).toBe(false);
  expect(files().map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);
  await store.close();
});

it('refuses data of a newer format', async () => {
  const folder = newFolder();
  const database = new Database(join(folder, 'lectern.db'));
  database.exec('PRAGMA user_version = 99');
  database.close();
  await expect(openSqliteStore(folder)).rejects.toThrow(/has format 99.*Upgrade Lectern/);
});

it('names the folder when its database is damaged', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'lectern.db'), 'not a database'.repeat(100));
  await expect(openSqliteStore(folder)).rejects.toThrow(`Cannot open the store in ${folder}`);
});
