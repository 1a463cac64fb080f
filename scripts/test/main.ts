// Runs Jest, then Playwright. Arguments narrow both to the files whose paths match.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { findProgram, installCommand } from '../../tests/support/programs';
import { installMissingPrograms } from './install';
import { summarize, type Outcome } from './summary';

const outcomesFile = resolve('.cache/outcomes.jsonl');

function run(runner: string, args: string[]): Outcome[] {
  writeFileSync(outcomesFile, '');
  const { status } = spawnSync(process.execPath, [...args, ...process.argv.slice(2)], {
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...process.env, TEST_OUTCOMES_FILE: outcomesFile },
  });
  const lines = readFileSync(outcomesFile, 'utf8').split('\n').filter(Boolean);
  const outcomes = lines.map((line): Outcome => JSON.parse(line));
  const explained = status === 1 && outcomes.some((outcome) => outcome.status !== 'passed');
  if (status === 0 || explained) return outcomes;
  return [...outcomes, { file: runner, title: `ended with status ${status}`, status: 'failed' }];
}

function runJest(): Outcome[] {
  return run('Jest', [
    'node_modules/jest/bin/jest.js',
    '--reporters=./scripts/test/jestReporter.mjs',
    `--maxWorkers=${Math.max(2, Math.floor(availableParallelism() / 2))}`,
    '--passWithNoTests',
  ]);
}

function runPlaywright(): Outcome[] {
  if (!findProgram('chromium')) {
    const remedy = installCommand('chromium');
    return [{ file: 'tests/journeys', title: 'all', status: 'notRun', remedy }];
  }
  return run('Playwright', [
    'node_modules/@playwright/test/cli.js',
    'test',
    '--reporter=./scripts/test/playwrightReporter.mjs',
    '--pass-with-no-tests',
  ]);
}

mkdirSync('.cache', { recursive: true });
await installMissingPrograms();
const isCi = ['true', '1'].includes(process.env.CI ?? '');
const { lines, ok } = summarize([...runJest(), ...runPlaywright()], isCi);
console.log(`\n${lines.join('\n')}`);
process.exitCode = ok ? 0 : 1;
