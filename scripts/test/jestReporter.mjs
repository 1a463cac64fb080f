import { relative } from 'node:path';
import { recordOutcome, showProgress } from './outcomes.mjs';

export default class JestReporter {
  onTestResult({ path: file }, { testResults, testExecError, failureMessage, perfStats }) {
    const statuses = testResults.map(({ fullName, status, failureMessages }) =>
      recordOutcome({
        file,
        title: fullName,
        status: status === 'passed' || status === 'failed' ? status : 'notRun',
        message: failureMessages.join('\n'),
      }),
    );
    if (testExecError) {
      statuses.push(
        recordOutcome({ file, title: 'the whole file', status: 'failed', message: failureMessage }),
      );
    }
    showProgress(statuses, relative(process.cwd(), file), perfStats.runtime);
  }
}
