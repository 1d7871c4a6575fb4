// The clearance report with nothing cached and one worker: against baseline.js, which must give the
// same answers, and against only decoding the nodes that it needs.
import { parse } from 'csv-parse/sync';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { demoSurvey, SPANS } from './demo-survey.ts';
import { neededNodes } from './needed-nodes.ts';
import { figure, medians, timed, timedRun } from './timed-runs.ts';

const demo = await demoSurvey(SPANS);
const projects = {
  [`demo, ${demo.spans} spans`]: demo.folder,
  ...(hasSharedData && {
    corridor: sharedPath('data', 'corridor'),
    village: sharedPath('data', 'village'),
  }),
};

const [against, floor] = [{}, {}];
for (const [name, folder] of Object.entries(projects)) {
  const { ours } = await medians({ ours: () => timedRun(folder) });
  const plain = await timed(['test/bench/baseline.js', folder]);
  const keeping = await timed(['test/bench/baseline.js', folder, '--keep-nodes']);
  for (const { printed } of [plain, keeping]) compare(parse(ours.csv, { columns: true }), printed);
  against[name] = {
    'Wayleave, s': figure(ours.seconds),
    'baseline, s': figure(plain.seconds),
    'times (target 15)': figure(plain.seconds / ours.seconds, 1),
    'in CPU, times': figure(plain.cpu / ours.cpu, 1),
    'baseline keeping nodes, s': figure(keeping.seconds),
    times: figure(keeping.seconds / ours.seconds, 1),
  };
  const needed = await neededNodes(folder);
  const decoding = await needed.cpuToDecode();
  floor[name] = {
    'points needed': needed.points,
    'points decoded': ours.printed.usage.pointsDecoded,
    'decoding alone, CPU s': figure(decoding),
    'the run, CPU s': figure(ours.cpu),
    'times (target 1.6)': figure(ours.cpu / decoding),
  };
}
console.log(`The demo has ${demo.points} points in ${demo.tiles.length} tiles.`);
console.table(against);
console.table(floor);

/** Counts are equal. Lengths agree to 5 mm, since the baseline samples its cables. */
function compare(rows, baseline) {
  const byId = new Map(rows.map((row) => [row.id, row]));
  if (rows.length !== baseline.length) throw new Error('The baseline has other rows.');
  for (const { id, ...values } of baseline) {
    for (const [column, theirs] of Object.entries(values)) {
      const ours = byId.get(id)[column];
      const agrees =
        theirs === null ? ours === '' : ours !== '' && Math.abs(Number(ours) - theirs) <= 0.005;
      if (agrees) continue;
      console.error(`${id} has ${column} ${ours}, and the baseline ${theirs}.`);
      process.exitCode = 1;
    }
  }
}
