import { basename } from 'node:path';
import { recordOutcome, showProgress } from './outcomes.mjs';

const describe = ({ message, stack, snippet }) => [stack ?? message, snippet].join('\n');

export default class PlaywrightReporter {
  /** The first failure in each file, which is why a serial suite skips its later tests. */
  #firstFailures = new Map();

  onTestEnd({ location: { file }, title }, { status, errors, duration }) {
    const message =
      status === 'skipped' ? this.#firstFailures.get(file) : errors.map(describe).join('\n');
    if (message && !this.#firstFailures.has(file)) this.#firstFailures.set(file, message);
    const recorded = recordOutcome({
      file,
      title,
      status: { passed: 'passed', skipped: 'notRun' }[status] ?? 'failed',
      message,
    });
    showProgress([recorded], `${basename(file)} › ${title}`, duration);
  }

  onError(error) {
    const file = error.location?.file ?? 'playwright.config.ts';
    recordOutcome({ file, title: 'outside any test', status: 'failed', message: describe(error) });
  }
}
