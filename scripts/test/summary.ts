export interface Outcome {
  file: string;
  title: string;
  status: 'passed' | 'failed' | 'notRun';
  /** The command that would let a test run. */
  remedy?: string;
}

/** The closing lines of `npm test`. Under CI, a test that did not run has failed. */
export function summarize(outcomes: Outcome[], isCi: boolean): { lines: string[]; ok: boolean } {
  const having = (status: Outcome['status']): Outcome[] =>
    outcomes.filter((outcome) => outcome.status === status);
  const notRun = having('notRun');
  const passed = having('passed').length;
  const failed = having('failed').length + (isCi ? notRun.length : 0);
  const skipped = !isCi && notRun.length > 0 ? `, ${notRun.length} skipped` : '';
  const lines = [
    ...having('failed').map(({ file, title }) => `Failed: ${file} › ${title}`),
    ...new Set(
      notRun.map(({ file, remedy }) => `Not run: ${file}${remedy ? `. To enable: ${remedy}` : ''}`),
    ),
    `${passed} passed, ${failed} failed${skipped}`,
  ];
  return { lines, ok: failed === 0 && passed > 0 };
}
