import { execFileSync } from 'node:child_process';

// Tests start the real server and its child processes, so these must match the source.
export default function buildServer() {
  execFileSync(process.execPath, ['scripts/build.mjs', 'server'], { stdio: 'inherit' });
}
