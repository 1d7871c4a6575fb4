// Merges a million rows into CSV, FlatGeobuf and Parquet, as one Lambda of 2 GB must.
// ROWS=100000 makes it shorter.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blobKeys } from '../../lib/pipeline/keys.ts';
import { storeAddressOf } from '../../lib/pipeline/local/store-address.ts';
import { merge } from '../../lib/pipeline/merge.ts';
import { plan } from '../../lib/pipeline/plan.ts';
import { getEdition } from '../../lib/pipeline/published.ts';
import { startRun } from '../../lib/pipeline/runs.ts';
import { putStored } from '../../lib/pipeline/stored.ts';
import { loadProject } from '../../lib/project/project.ts';
import { openStore } from '../../lib/storage/open-store.ts';

const ROWS = Number(process.env.ROWS ?? 1e6);
const ROWS_IN_A_CELL = 50;
const CELLS = ROWS / ROWS_IN_A_CELL;

const folder = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
const columns = '{ distance: "1.5", ground: "1.5", height: "1.5", action: \'"cut"\' }';
const report = `{ source: Poles, formats: [parquet], columns: ${columns} }`;
const files = {
  'poles.csv': 'id,x,y,ground_z,height\nP1,150000,450000,0,10\nP2,150050,450000,0,10\n',
  'spans.csv': 'id,pole1,pole2\nS1,P1,P2\n',
  'wayleave.yaml': `crs: EPSG:28992
network: { poles: poles.csv, spans: spans.csv }
reports: { spans: ${report} }`,
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
const project = await loadProject(folder);
const store = await openStore(storeAddressOf(project));
const run = await startRun(store.table, { request: {}, trigger: 'command' });
const limits = { itemPoints: 1, cellPoints: 1e9, joinedPoints: 1, pointFiles: false };
await plan(store, run, project, { limits });

/** Each cell's ids are spread over the whole range, which is the worst case for the sort. */
function resultOf(cell) {
  const rows = Array.from({ length: ROWS_IN_A_CELL }, (_, at) => {
    const [x, y] = [
      100_000 + (cell % 200) * 500 + at * 9.7,
      400_000 + Math.floor(cell / 200) * 500,
    ];
    const coordinates = [0, 50].map((along) => [x + along, y, 12.5]);
    const cells = [(cell % 977) / 100, 7 + at / 10, cell / 1000, at % 9 ? 'none' : 'cut'];
    const geometry = { type: 'LineString', coordinates };
    return { id: `S${at * CELLS + cell}`, cells, coverage: 1, geometry };
  });
  const objects = rows.flatMap(({ id }) => ['Spans', 'Poles'].map((type) => [type, '40_87', id]));
  const basis = { reads: { areas: [], neighbourhoods: [], objects }, definitions: [], answers: {} };
  return { rows, found: [], points: [], leftOutWithoutFullLidar: [], warnings: [], basis };
}

const parts = Array.from({ length: CELLS }, (_, cell) => ({
  recipe: `${cell}`,
  result: `1-${cell}`,
}));
for (const [cell, { result }] of parts.entries()) {
  await putStored(store.blobs, blobKeys.result(result), resultOf(cell));
}
await putStored(store.blobs, blobKeys.planned(run.id, 'spans'), { parts });

const before = process.cpuUsage();
await merge(store, run.id, 'spans');
const { user, system } = process.cpuUsage(before);
const { summary } = await getEdition(store.blobs, { report: 'spans', edition: run.id });
console.log(
  `${summary.rows.toLocaleString('en')} rows: ${((user + system) / 1e6).toFixed(1)} s of CPU, ` +
    `${Math.round(process.resourceUsage().maxRSS / 1024)} MB at most`,
);
await store.close();
rmSync(folder, { recursive: true });
