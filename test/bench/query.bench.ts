// `wayleave query` on a table of many rows, at two sizes. Each statement has a process of its own.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BINARY } from '../support/cli.ts';

const ROWS = Number(process.env.WAYLEAVE_BENCH_ROWS ?? 1_000_000);
const STATEMENTS = {
  'look-up': ["SELECT * FROM trees WHERE id = 'T7'", () => 1],
  export: ['SELECT *, {{ height * 2 }} reach FROM trees', (rows) => rows],
  sort: ['SELECT * FROM trees ORDER BY height DESC', (rows) => rows],
  group: ['SELECT species, COUNT(), AVG(height) FROM trees GROUP BY species', () => 50],
  update: ['UPDATE trees SET height = "value.get() * 1.05"', (rows) => rows],
};
const USAGE = `process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function query(folder, statement) {
  const out = join(folder, 'out.csv');
  const preload = `--import=data:text/javascript,${encodeURIComponent(USAGE)}`;
  const args = [preload, BINARY, 'query', statement, '--format', 'csv'];
  const stdio = ['ignore', openSync(out, 'w'), 'pipe'];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, stdio });
  if (status !== 0) throw new Error(String(stderr));
  const usage = JSON.parse(String(stderr).trim().split('\n').at(-1));
  return {
    rows: readFileSync(out, 'latin1').split('\n').length - 2,
    seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    megabytes: Math.round(usage.maxRSS / 1024),
  };
}

function measure(rows) {
  const folder = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
  try {
    writeFileSync(join(folder, 'wayleave.yaml'), 'crs: EPSG:28992\ntables: { trees: trees.csv }\n');
    appendFileSync(join(folder, 'trees.csv'), 'id,species,height (m),planted\n');
    for (let first = 0; first < rows; first += 1000) {
      const ids = Array.from({ length: 1000 }, (_, at) => first + at);
      const line = (id) => `T${id},kind ${id % 50},${1 + ((id * 7919) % 3001) / 100},2001-02-03\n`;
      appendFileSync(join(folder, 'trees.csv'), ids.map(line).join(''));
    }
    query(folder, 'SELECT id FROM trees LIMIT 1');
    return Object.entries(STATEMENTS).map(([name, [statement, expected]]) => {
      const found = query(folder, statement);
      if (found.rows !== expected(rows)) throw new Error(`${name} gave ${found.rows} rows.`);
      console.log(
        `${rows} rows, ${name}: ${found.seconds.toFixed(1)} s of CPU, ${found.megabytes} MB ` +
          "resident with the store's mapped file",
      );
      return { name, ...found };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [small, large] = [measure(ROWS / 10), measure(ROWS)];
for (const [at, { name, seconds }] of large.entries()) {
  console.log(
    `${name}: ten times the rows take ${(seconds / small[at].seconds).toFixed(1)} times as long.`,
  );
}
if (large.some(({ name, megabytes }) => name === 'export' && megabytes >= 500)) {
  throw new Error('The export took 500 MB or more.');
}
