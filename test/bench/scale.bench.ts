// The clearance report with two workers, at a tenth of the size, and after a few tiles change.
import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { demoSurvey, SPANS } from './demo-survey.ts';
import { figure, medians, sameRows, timedRun } from './timed-runs.ts';

const large = await demoSurvey(SPANS);
const small = await demoSurvey(Math.ceil(SPANS / 10));

// One tile in a hundred, spread evenly from the lightest to the heaviest.
const bySize = large.tiles
  .map((tile) => join(large.folder, tile))
  .sort((a, b) => statSync(a).size - statSync(b).size);
const count = Math.max(1, Math.round(bySize.length / 100));
const changing = Array.from(
  { length: count },
  (_, at) => bySize[Math.floor(((at + 0.5) * bySize.length) / count)],
);

const { tenth, two, one, changed, unchanged } = await medians({
  tenth: () => timedRun(small.folder),
  two: () => timedRun(large.folder, { workers: 2 }),
  one: () => timedRun(large.folder),
  changed() {
    for (const tile of changing) utimesSync(tile, new Date(), new Date());
    return timedRun(large.folder, { again: true });
  },
  unchanged: () => timedRun(large.folder, { again: true }),
});
sameRows(one, two, 'with two workers');
sameRows(one, changed, 'after a rerun');

const describe = ({ seconds, cpu, memory, printed: { cells, usage } }) => ({
  seconds: figure(seconds),
  'CPU s': figure(cpu),
  'peak GB': figure(memory),
  'cells evaluated': cells.evaluated,
  'points decoded': usage.pointsDecoded,
});
console.table({
  [`${small.spans} spans, ${small.points} points`]: describe(tenth),
  [`${large.spans} spans, ${large.points} points`]: describe(one),
  'with two workers': describe(two),
  [`${count} of ${bySize.length} tiles changed`]: describe(changed),
  'nothing changed': describe(unchanged),
});
const percent = (part, whole) => `${figure((100 * part) / whole, 1)}%`;
const decoded = (run) => run.printed.usage.pointsDecoded;
console.log(
  [
    `Two workers: ${figure(one.seconds / two.seconds)} times one (target 1.8)`,
    `Ten times the spans: ${figure(one.seconds / tenth.seconds, 1)} times the time (target 11), ` +
      `in ${figure(one.memory)} GB (target 1)`,
    `One tile in a hundred: ${percent(changed.seconds, one.seconds)} of the time (target 5%), ` +
      `and ${percent(decoded(changed), decoded(one))} of the points`,
  ].join('\n'),
);
