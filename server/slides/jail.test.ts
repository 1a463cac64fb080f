import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '../../tests/support/folders';
import { cannotRun } from '../../tests/support/programs';
import { inJail } from './jail';

const newFolder = scratchFolders();

test('a jailed program sees its own folder, but no other and no network', () => {
  const [own, other] = [newFolder(), newFolder()];
  for (const folder of [own, other]) writeFileSync(join(folder, 'note'), 'readable');
  const [program, ...args] = inJail('/bin/sh') ?? ['false'];
  const run = (script) =>
    spawnSync(program, [...args, '-c', script, 'sh', other], { cwd: own, encoding: 'utf8' });
  if (run('true').status !== 0) cannotRun('use Linux with user namespaces allowed');

  expect(run('cat note').stdout).toBe('readable');
  expect(run('cat "$1/note"').stderr).toContain('No such file');
  expect(run('cat /proc/net/route').stdout.trim().split('\n').slice(1)).toEqual([]);
});
