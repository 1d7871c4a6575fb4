// Loading, planning and merging a million spans, against a tenth of that. Each stage runs in a
// process of its own, with the heap of a 2 GB Lambda, so that its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { evaluate } from '../../lib/pipeline/evaluate.ts';
import { storeAddressOf } from '../../lib/pipeline/local/store-address.ts';
import { merge } from '../../lib/pipeline/merge.ts';
import { plan, workItems } from '../../lib/pipeline/plan.ts';
import { publish } from '../../lib/pipeline/publish.ts';
import { startRun } from '../../lib/pipeline/runs.ts';
import { loadNetwork } from '../../lib/pipeline/snapshot/snapshot.ts';
import { loadProject } from '../../lib/project/project.ts';
import { openStore } from '../../lib/storage/open-store.ts';

const SPANS = Number(process.env.WAYLEAVE_BENCH_ROWS ?? 1_000_000);
const limits = { itemPoints: 20e6, cellPoints: 20e6, joinedPoints: 20e6, pointFiles: true };

const PROJECT = `crs: EPSG:28992
network: { poles: poles.csv, spans: spans.csv }
reports:
  spans:
    source: Spans
    formats: [parquet]
    columns:
      length: length
      voltage: voltage
      height: pole1.height
      owner: pole1.owner
      action: if(length > 81m, "survey again", "none")
`;

const STAGES = {
  load: (store, project) => loadNetwork(store, project),
  async plan(store, project) {
    const run = await startRun(store.table, { request: {}, trigger: 'command' });
    await plan(store, run, project, { limits });
  },
  async evaluate(store) {
    for (const item of await workItems(store.blobs, 1)) await evaluate(store, item);
  },
  async merge(store) {
    await merge(store, 1, 'spans');
    return (await publish(store, 1)).reports[0].rows;
  },
  'plan again': (store, project) => STAGES.plan(store, project),
};

const [stage, folder] = process.argv.slice(2);
if (stage) await runStage();
else {
  const [small, large] = [measure(SPANS / 10), measure(SPANS)];
  const row = (name) => ({
    [`${SPANS / 10}, CPU s`]: +small[name].seconds.toFixed(1),
    [`${SPANS}, CPU s`]: +large[name].seconds.toFixed(1),
    times: +(large[name].seconds / small[name].seconds).toFixed(1),
    'peak GB': +large[name].gigabytes.toFixed(2),
  });
  console.table(Object.fromEntries(Object.keys(STAGES).map((name) => [name, row(name)])));
  console.log("Peak memory includes the pages of the store's mapped file that were touched.");
}

async function runStage() {
  const project = await loadProject(folder);
  const store = await openStore(storeAddressOf(project));
  const before = process.cpuUsage();
  const rows = await STAGES[stage](store, project);
  const { user, system } = process.cpuUsage(before);
  await store.close();
  const gigabytes = (process.resourceUsage().maxRSS * 1024) / 1e9;
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, gigabytes, rows }));
}

function measure(spans) {
  const place = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
  try {
    writeProject(place, spans);
    const run = (name) => ['--max-old-space-size=1843', process.argv[1], name, place];
    const figures = Object.fromEntries(
      Object.keys(STAGES).map((name) => [
        name,
        JSON.parse(execFileSync(process.execPath, run(name))),
      ]),
    );
    if (figures.merge.rows !== spans) throw new Error(`${figures.merge.rows} rows of ${spans}.`);
    return figures;
  } finally {
    rmSync(place, { recursive: true });
  }
}

/** Lines of 1,000 spans of 80 m, 250 m apart. */
function writeProject(place, spans) {
  const add = (file, text) => appendFileSync(join(place, file), text);
  writeFileSync(join(place, 'wayleave.yaml'), PROJECT);
  add('poles.csv', 'id,x,y,ground_z,height,owner\n');
  add('spans.csv', 'id,pole1,pole2,voltage\n');
  for (let line = 0; line < spans / 1000; line++) {
    const poles = Array.from({ length: 1001 }, (_, at) => `P${line}-${at}`);
    const at = (step) => `${100_000.25 + step * 80},${350_000.5 + line * 250}`;
    add('poles.csv', poles.map((id, step) => `${id},${at(step)},3.5,12,North\n`).join(''));
    const span = (id, step) => `S${line}-${step},${poles[step]},${id},11kV\n`;
    add('spans.csv', poles.slice(1).map(span).join(''));
  }
}
