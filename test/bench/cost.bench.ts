// Counts what a stack's full run asks of S3 and DynamoDB, on emulators, and prices it for 1,000 km.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { evaluate } from '../../lib/pipeline/evaluate.ts';
import { merge } from '../../lib/pipeline/merge.ts';
import { getPlan, workItems } from '../../lib/pipeline/plan.ts';
import { publish } from '../../lib/pipeline/publish.ts';
import { startRun } from '../../lib/pipeline/runs.ts';
import { loadProject } from '../../lib/project/project.ts';
import { estimateCost } from '../../lib/stack/cost.ts';
import { planRun } from '../../lib/stack/plan-run.ts';
import { openStore } from '../../lib/storage/open-store.ts';
import { startEmulators } from '../support/emulators.ts';
import { demoSurvey, SPANS } from './demo-survey.ts';
import { remoteSurvey } from './remote-survey.ts';
import { figure } from './timed-runs.ts';

// The stack's defaults, and an assumption: no emulator says how fast a Lambda is.
const [POINTS_IN_AN_ITEM, MEGABYTES] = [5_000_000, 2048];
const LAMBDA_MS_A_SPAN = 40;

const survey = await demoSurvey(SPANS);
const aws = await startEmulators();
try {
  const project = await loadProject(await remoteSurvey(survey, aws));
  const address = await aws.createStore();
  // Each stage has a store of its own, as if no Lambda were used twice.
  const stage = async (work) => {
    const store = await openStore(address);
    return work(store).finally(() => store.close());
  };
  const plan = async (store) => {
    const { id } = await startRun(store.table, { request: { full: true }, trigger: 'command' });
    await planRun(store, project, id, POINTS_IN_AN_ITEM);
    return getPlan(store.blobs, id);
  };
  // The first plan also loads the network and describes the tiles, which is done only once.
  const first = await stage(plan);
  const planned = await stage(plan);
  for (const item of await stage(({ blobs }) => workItems(blobs, planned.run))) {
    await stage((store) => evaluate(store, item));
  }
  await stage((store) => merge(store, planned.run, 'clearance'));
  const { usage, cells } = await stage((store) => publish(store, planned.run));

  const kilometres = lengthOf(survey) / 1000;
  const scaled = (values, places = 0) =>
    Object.fromEntries(
      Object.entries(values).map(([name, n]) => [name, figure((n * 1000) / kilometres, places)]),
    );
  const requestsOf = ({ s3Get, s3Put, tableRead, tableWrite }) => ({
    s3Get,
    s3Put,
    tableRead,
    tableWrite,
  });
  const costOf = (used) => estimateCost(used, planned, MEGABYTES);
  const milliseconds = LAMBDA_MS_A_SPAN * survey.spans;
  console.log(`Measured on ${figure(kilometres)} km. For 1,000 km:`);
  console.log(scaled({ spans: survey.spans, cells: cells.total, items: planned.items }));
  console.log('A full run', scaled(requestsOf(usage)));
  console.log('In dollars', scaled(costOf({ ...usage, milliseconds }), 3));
  console.log('The first plan', scaled(requestsOf(first.usage)));
} finally {
  await aws.stop();
}

function lengthOf({ folder }) {
  const tableOf = (name) => parse(readFileSync(join(folder, name)), { columns: true, cast: true });
  const poles = new Map(tableOf('poles.csv').map((pole) => [pole.id, pole]));
  return tableOf('spans.csv').reduce((sum, span) => {
    const [from, to] = [poles.get(span.pole1), poles.get(span.pole2)];
    return sum + Math.hypot(to.x - from.x, to.y - from.y);
  }, 0);
}
