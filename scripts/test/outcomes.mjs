// Shared by the Jest and Playwright reporters, which load it without a TypeScript compiler.
import { appendFileSync } from 'node:fs';
import { relative } from 'node:path';

/** Adds one test's outcome to the list that `npm test` sums up, and shows a real failure. */
export function recordOutcome({ file, title, status, message = '' }) {
  const remedy = /Cannot run here\. To enable: (.*)/.exec(message)?.[1];
  const outcome = {
    file: relative(process.cwd(), file),
    title,
    status: remedy ? 'notRun' : status,
    remedy,
  };
  appendFileSync(process.env.TEST_OUTCOMES_FILE, `${JSON.stringify(outcome)}\n`);
  if (outcome.status === 'failed') console.log(`\nFAILED ${outcome.file} › ${title}\n${message}\n`);
  return outcome.status;
}

export function showProgress(statuses, name, durationMs) {
  const mark = statuses.includes('failed') ? 'FAIL' : statuses.includes('notRun') ? 'n/a ' : 'ok  ';
  console.log(`${mark} ${name} (${(durationMs / 1000).toFixed(1)} s)`);
}
