// Loading poles from CSV and exporting them again, by the built command, at two sizes.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BINARY } from '../support/cli.ts';

const ROWS = Number(process.env.WAYLEAVE_BENCH_ROWS ?? 1_000_000);
const [MOST_MEGABYTES, MOST_GROWTH] = [500, 12];

/** From one row's id to the next. Scattered ids touch far more of the store. */
const STRIDES = { 'ids in order': 1, 'scattered ids': 738_473 };

const FILES = {
  'wayleave.yaml': 'crs: EPSG:28992\n',
  'load.yaml': `
    steps:
      - insert: Poles
        from: poles.csv
        mapping: { id: NR, height: { column: HT, unit: ft }, owner: { transform: upper_case(value) } }`,
  'export.yaml': `
    steps:
      - export: SELECT id, x, y, ground_z, height, owner FROM Poles
        to: out.csv`,
  'usage.mjs': `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));`,
};

function writePoles(path, count, stride) {
  appendFileSync(path, 'NR,x,y,ground_z,HT,owner\n');
  for (let start = 0; start < count; start += 1000) {
    const rows = Array.from({ length: Math.min(1000, count - start) }, (_, at) => {
      const place = `${100_000.25 + at * 80},${400_000.5 + start / 10}`;
      return `P${((start + at) * stride) % count},${place},${(at % 97) / 10},${30 + (at % 20)},north ${at % 7}\n`;
    });
    appendFileSync(path, rows.join(''));
  }
}

function timed(cwd, file) {
  const started = performance.now();
  const args = ['--import', './usage.mjs', BINARY, 'load', file];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  const seconds = (performance.now() - started) / 1000;
  return { seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6 };
}

function measure(count, stride) {
  const folder = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
  try {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    writePoles(join(folder, 'poles.csv'), count, stride);
    const figures = { load: timed(folder, 'load.yaml'), export: timed(folder, 'export.yaml') };
    const lines = readFileSync(join(folder, 'out.csv'), 'latin1').split('\n').length - 2;
    if (lines !== count) throw new Error(`${lines} rows came back, of ${count}.`);
    return figures;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const [order, stride] of Object.entries(STRIDES)) {
  const sizes = [ROWS / 10, ROWS].map((count) => ({ count, ...measure(count, stride) }));
  for (const name of ['load', 'export']) {
    for (const { count, [name]: one } of sizes) {
      console.log(
        `${name}, ${order}, ${count.toLocaleString('en')} rows: ${one.seconds.toFixed(1)} s, ` +
          `${one.cpu.toFixed(1)} s of CPU, ${one.megabytes.toFixed(0)} MB at most`,
      );
    }
    const [small, large] = sizes.map((size) => size[name]);
    const [growth, ofCpu] = ['seconds', 'cpu'].map((key) => large[key] / small[key]);
    const isMet = growth <= MOST_GROWTH && large.megabytes < MOST_MEGABYTES;
    console.log(
      `  ten times the rows take ${growth.toFixed(1)} times as long (CPU ${ofCpu.toFixed(1)}). ` +
        `Under ${MOST_MEGABYTES} MB and ${MOST_GROWTH} times: ${isMet ? 'met' : 'NOT MET'}`,
    );
    if (!isMet) process.exitCode = 1;
  }
}
