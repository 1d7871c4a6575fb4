// The time to evaluate one formula, and to import each Lambda's handler, against a bare Node.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const handlers = readdirSync('dist/lambda').filter((name) => name.endsWith('.js'));
const importing = (name) => ['-e', `import('${pathToFileURL(resolve('dist/lambda', name))}')`];
const cases = [
  ['node -e 0', ['-e', '0'], 1],
  ["wayleave eval '1+1'", ['dist/wayleave.js', 'eval', '1+1'], 5],
  ...handlers.map((name) => [`import ${name}`, importing(name), 8]),
];

// In turns, so that a slow spell of the machine falls on every case alike.
const times = cases.map(() => []);
for (let turn = 0; turn < 11; turn++) {
  for (const [at, [, args]] of cases.entries()) {
    const start = performance.now();
    execFileSync(process.execPath, args);
    times[at].push(performance.now() - start);
  }
}
const medians = times.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
const rowOf = ([name, , target], at) => [
  name,
  { ms: Math.round(medians[at]), times: +(medians[at] / medians[0]).toFixed(1), target },
];
console.table(Object.fromEntries(cases.map(rowOf)));
