import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GAP, square, treeOf, woods } from '../support/woods.ts';

const CELLS = { cellSize: 100 };

const edit = (scene, file, from, to) => {
  const text = readFileSync(scene.path(file), 'utf8');
  expect(text).toContain(from);
  scene.write(file, text.replace(from, to));
};

const project = () => ({
  params: { margin: '1m' },
  tables: { limits: 'limits.csv' },
  files: { 'limits.csv': 'id,least (m)\nlow,2\n' },
  fields: { Spans: { u_gap: GAP, unused: '1' }, Model: { tallest: 'max(Poles[].height)' } },
  reports: {
    gaps: {
      source: 'Spans',
      columns: {
        gap: 'u_gap - $params.margin',
        least: 'if(id = "S1", $tables.limits[0].least, null)',
        tallest: 'if(id = "S4", model().tallest, null)',
        near: 'len(geo_query(model().Poles, pole1.location, 10m))',
      },
    },
  },
});

test.each([
  ['nothing', 0, () => {}],
  ['a tile is replaced', 1, (s) => s.writeTile('t2', square(1, [{ ...treeOf(1), aside: 1 }]))],
  ['a tile is deleted', 1, (s) => rmSync(s.path('lidar/t2.copc.laz'))],
  ['a tile is added over a span', 1, (s) => s.writeTile('new', square(2, [treeOf(0)]).slice(-11))],
  ['a wire sags', 1, (s) => edit(s, 'wires.csv', 'S2,W,0,13,0,13,1', 'S2,W,0,13,0,13,2')],
  ['a pole is added beside one', 1, (s) => edit(s, 'poles.csv', 'B2,', 'X,150126,450001,0,9\nB2,')],
  [
    'a Model field moves',
    2,
    (s) => edit(s, 'poles.csv', '150175,450000,0,14', '150175,450000,0,20'),
  ],
  ['a table is edited', 1, (s) => edit(s, 'limits.csv', 'low,2', 'low,3')],
  ['a parameter is edited', 4, (s) => s.configure({ params: { margin: '2m' } })],
  ['a field is edited', 4, (s) => edit(s, 'wayleave.yaml', '"veg"', '"ground"')],
])('when %s, %i cells run, and the rows are those of a full run', async (_, cells, change) => {
  const scene = await woods(project());
  await scene.run(CELLS);
  const before = scene.csv('gaps');
  await change(scene);
  expect((await scene.run(CELLS)).cells.evaluated).toBe(cells);
  const reused = scene.csv('gaps');
  expect(reused === before).toBe(cells === 0);
  const full = await scene.run({ ...CELLS, full: true });
  expect(full.cells.evaluated).toBe(full.cells.total);
  expect(reused).toBe(scene.csv('gaps'));
});

test('a field that no report uses changes nothing', async () => {
  const scene = await woods(project());
  await scene.run(CELLS);
  edit(scene, 'wayleave.yaml', 'unused: "1"', 'unused: "2"');
  expect((await scene.run(CELLS)).cells.evaluated).toBe(0);
});

test('a tile where there was none is noticed', async () => {
  const scene = await woods({ count: 2, tiles: { t1: square(0, [treeOf(0)]) } });
  await scene.run(CELLS);
  await scene.writeTile('t2', square(1, [treeOf(1)]));
  expect((await scene.run(CELLS)).cells.evaluated).toBe(1);
  expect(scene.rows('gaps')[1]).toMatchObject({ gap: '3.606', _coverage: '1' });
});

test('only the cells that read the clock run again', async () => {
  const columns = { at: 'if(id = "S3", unix_time_ms(), null)' };
  const scene = await woods({ reports: { times: { source: 'Spans', columns } } });
  await scene.run(CELLS);
  const before = scene.rows('times')[2].at;
  expect((await scene.run(CELLS)).cells.evaluated).toBe(1);
  expect(scene.rows('times')[2].at > before).toBe(true);
});

test('reused results outlive the runs that made them', async () => {
  const columns = {
    near: 'get_points("near", Cables, 15m, "veg")',
    n: 'if(id = "S1", now(), null)',
  };
  const scene = await woods({ count: 2, reports: { gaps: { source: 'Spans', columns } } });
  await scene.run(CELLS);
  const points = readFileSync(scene.path('out/gaps.near.fgb'));
  for (let run = 0; run < 14; run++) expect((await scene.run(CELLS)).cells.evaluated).toBe(1);
  expect(readFileSync(scene.path('out/gaps.near.fgb')).equals(points)).toBe(true);
  const { blobs } = await scene.store();
  const kept = new Set();
  for await (const { key } of blobs.list('runs/')) kept.add(key.split('/')[1]);
  expect(kept.has('1')).toBe(false);
  expect(kept.has('15')).toBe(true);
});
