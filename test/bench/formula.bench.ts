// An ordinary row formula: evaluating it against parsing it, and the memory that a million rows take.
import { compile } from '../../lib/formula/evaluate/compile.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { formulaGrammar } from '../../lib/formula/syntax/grammar.ts';
import { metres, quantity } from '../../lib/formula/units/quantity.ts';

// Twenty operators and calls.
const SOURCE = `if(gap - sag * 1.1 < max(2m, length / 100) + 0.5m && voltage >= 11kV, "cut " & id,
  abs(gap - sag) / length * 100 > 5 + age / 10 || owner = "private", "watch", round(age * 1.5) & " years")`;
const ROWS = 1_000_000;
const PARSES = 500;

const voltage = quantity(22, 'kV');
const rowOf = (n) =>
  new Map([
    ['id', `S${n}`],
    ['gap', metres(1 + (n % 17))],
    ['sag', metres(1 + (n % 3))],
    ['length', metres(60 + (n % 90))],
    ['voltage', voltage],
    ['age', n % 60],
    ['owner', n % 5 ? 'grid' : 'private'],
  ]);

function microsecondsEach(times, work) {
  for (let n = 0; n < times / 10; n++) work(n);
  const before = process.cpuUsage();
  for (let n = 0; n < times; n++) work(n);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / times;
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const [session, formula] = [new Session(), compile(SOURCE)];
const rows = Array.from({ length: 1000 }, (_, n) => rowOf(n));
const parse = () => formulaGrammar().match(SOURCE, 'Expression');

microsecondsEach(PARSES, parse);
const parsing = microsecondsEach(PARSES, parse);
const evaluating = microsecondsEach(ROWS, (n) =>
  session.evaluate(formula, { self: rows[n % 1000] }),
);

const before = heapInUse();
const outcomes = { cut: 0, watch: 0, other: 0 };
let growth = 0;
for (let n = 1; n <= ROWS; n++) {
  const [word] = session.evaluate(formula, { self: rowOf(n) }).split(' ');
  outcomes[word in outcomes ? word : 'other']++;
  if (n % (ROWS / 10) === 0) growth = Math.max(growth, heapInUse() - before);
}

const ratio = parsing / evaluating;
console.log(
  `ohm parses it in ${parsing.toFixed(0)} µs; a row takes ${evaluating.toFixed(2)} µs (CPU time)`,
);
console.log(`evaluating is ${ratio.toFixed(0)} times as fast as parsing (goal: 100)`);
console.log(
  `a million rows grow the heap by ${(growth / 1024).toFixed(0)} KiB (goal: under 1024)`,
  outcomes,
);
if (ratio < 100 || growth > 2 ** 20) process.exitCode = 1;
