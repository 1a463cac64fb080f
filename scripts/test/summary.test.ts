import { summarize, type Outcome } from './summary';

const passed: Outcome = { file: 'a.test.ts', title: 'works', status: 'passed' };
const notRun: Outcome = {
  file: 'b.test.ts',
  title: 'needs it',
  status: 'notRun',
  remedy: 'get it',
};

it('names a suite that could not run once, with its remedy, and passes', () => {
  expect(summarize([passed, notRun, notRun], false)).toEqual({
    lines: ['Not run: b.test.ts. To enable: get it', '1 passed, 0 failed, 2 skipped'],
    ok: true,
  });
});

it('fails for that suite under CI', () => {
  expect(summarize([passed, notRun], true)).toEqual({
    lines: ['Not run: b.test.ts. To enable: get it', '1 passed, 1 failed'],
    ok: false,
  });
});

it('fails when a test fails, or when none ran', () => {
  expect(summarize([passed, { ...passed, status: 'failed' }], false)).toEqual({
    lines: ['Failed: a.test.ts › works', '1 passed, 1 failed'],
    ok: false,
  });
  expect(summarize([], false).ok).toBe(false);
});
