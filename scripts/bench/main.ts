// Runs the benchmarks named on the command line, or `all`, or else the headline ones.
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';

const HEADLINE = ['idle', 'entry', 'lecture'];

const known = readdirSync(new URL('.', import.meta.url))
  .filter((file) => /^\w+\.ts$/.test(file) && file !== 'main.ts')
  .map((file) => file.slice(0, -'.ts'.length));
const asked = process.argv.slice(2);
const chosen = asked.includes('all') ? known : asked.length > 0 ? asked : HEADLINE;

const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: all, ${known.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores, loopback`);
for (const name of chosen) {
  console.log(`\n## ${name}`);
  const benchmark = (await import(`./${name}.ts`)) as { default(): Promise<void> };
  await benchmark.default();
}
if (asked.length === 0)
  console.log(`\nFor more: npm run bench -- all, or any of ${known.join(', ')}`);
process.exit();
