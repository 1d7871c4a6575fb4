import { DuckDBInstance } from '@duckdb/node-api';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeDemo } from '../../lib/demo/write-demo.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { findRow } from '../../lib/pipeline/row-items.ts';
import { loadProject } from '../../lib/project/project.ts';
import { readCsv } from '../support/csv.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { latestCsv, publish, runsOf } from './harness/outcomes.ts';
import { useCloud } from './harness/use-cloud.ts';

const cloud = useCloud();

const demo = (options) => async () => {
  const folder = scratchFolder();
  await writeDemo(folder, { halfWidth: 20, density: 3, tileSize: 250, ...options });
  return folder;
};

const SEVERAL_ITEMS = { WAYLEAVE_POINTS_PER_WORK_ITEM: '20000' };
const RESURVEY = { years: 3, growth: 0.35, cut: 0.4 };

const PROJECTS = [
  ['the demo', true, demo({ spans: 12 }), SEVERAL_ITEMS],
  [
    'fitted wires and two surveys',
    true,
    demo({ spans: 6, wires: 'fit', resurvey: RESURVEY }),
    SEVERAL_ITEMS,
  ],
  ['the corridor', hasSharedData, () => sharedPath('data/corridor'), {}],
];

for (const [title, isThere, folderOf, environment] of PROJECTS) {
  describe.skipIf(!isThere)(`${title}, from its upload events`, () => {
    let stack, local, out, tiles;
    beforeAll(async () => {
      const folder = await folderOf();
      out = scratchFolder();
      local = await runProject(await loadProject(folder), { data: scratchFolder(), out });
      stack = await cloud.deploy({ environment });
      ({ tiles } = await publish(stack, folder));
      await stack.settle();
    });

    test('makes one run, which ends with a notice', async () => {
      expect(await runsOf(stack)).toMatchObject([{ trigger: 'upload', status: 'succeeded' }]);
      expect(stack.notices()).toMatchObject([{ subject: expect.stringContaining('run 1 finish') }]);
    });

    test('gives the same CSV and FlatGeobuf as a local run, byte for byte', async () => {
      expect(local.reports.some(({ rows }) => rows > 0)).toBe(true);
      for (const path of local.files) {
        const published = await stack.store.blobs.get(`latest/${path.slice(out.length + 1)}`);
        if (path.endsWith('.csv')) expect(String(published)).toBe(readFileSync(path, 'utf8'));
        else expect(readFileSync(path).equals(published), path).toBe(true);
      }
    });

    test('reads tiles only by range, and by the version that it planned with', async () => {
      const reads = stack.calls.filter(
        ({ method, path }) => method === 'GET' && /\.laz$/.test(path),
      );
      expect(new Set(reads.map(({ path }) => path)).size).toBe(tiles.length);
      for (const { range, status, headers } of reads) {
        expect([range, status]).toEqual([expect.stringMatching(/^bytes=\d+-\d+$/), 206]);
        expect(headers['if-match']).toMatch(/^".+"$/);
      }
    });

    test('keeps each row in the table, by report and id', async () => {
      const { report } = local.reports.find(({ rows }) => rows > 0);
      for (const { id } of readCsv(await latestCsv(stack, report))) {
        expect(await findRow(stack.store.table, report, id)).toMatchObject({ report, id });
      }
    });

    test("has Glue tables whose Parquet DuckDB reads with the table's types and count", async () => {
      const duck = await (await DuckDBInstance.create()).connect();
      const query = async (sql) => (await duck.runAndReadAll(sql)).getRowObjectsJson();
      const types = { VARCHAR: 'string', JSON: 'string', BLOB: 'binary' };
      const typeOf = (type) =>
        types[type] ??
        type
          .toLowerCase()
          .replace(/^geometry.*/, 'binary')
          .replace(/ with.*/, '');
      for (const { report, rows } of local.reports) {
        const { Columns, Location } = stack.services.tables.get(report).StorageDescriptor;
        const folder = scratchFolder();
        const prefix = Location.replace(`s3://${stack.address.storeBucket}/`, '');
        for await (const { key } of stack.store.blobs.list(prefix)) {
          mkdirSync(dirname(join(folder, key)), { recursive: true });
          writeFileSync(join(folder, key), await stack.store.blobs.get(key));
        }
        const source = `read_parquet('${folder}/**', hive_partitioning = false)`;
        const described = await query(`describe select * from ${source}`);
        expect(
          described.map((one) => [one.column_name.toLowerCase(), typeOf(one.column_type)]),
        ).toEqual(Columns.map(({ Name, Type }) => [Name, Type]));
        expect(await query(`select count(*)::int as rows from ${source}`)).toEqual([{ rows }]);
      }
      duck.closeSync();
    });
  });
}
