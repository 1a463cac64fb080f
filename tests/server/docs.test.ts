import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { calls, queries } from '../../shared/meeting/features';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('docs/calls.md lists exactly the calls that a user can make', () => {
  const [table] = readFileSync('docs/calls.md', 'utf8').split('## Outside the engine');
  const listed = [...table.matchAll(/^\| `([\w.]+)`/gm)].map(([, method]) => method);
  const offered = [...calls, ...queries].filter(([, { right }]) => right !== 'system');
  expect(listed.sort()).toEqual(offered.map(([method]) => method).sort());
});

test.each(pages)('every link in %s leads to a file', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)];
  expect(
    links.map(([, path]) => path).filter((path) => !existsSync(join(dirname(page), path))),
  ).toEqual([]);
});
