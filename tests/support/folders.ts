import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Makes folders that are deleted after the Jest file's last test. Call it at the top level. */
export function scratchFolders(): () => string {
  const root = mkdtempSync(join(tmpdir(), 'lectern-test-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return () => mkdtempSync(join(root, 'folder-'));
}
