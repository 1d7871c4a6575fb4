import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findRow } from '../../lib/pipeline/row-items.ts';
import { EAST, GAP, NORTH, square, treeOf, woods } from '../support/woods.ts';

const column = (rows, name) => rows.map((row) => row[name]);

async function rowsOf(report, project = {}, options = {}) {
  const scene = await woods({ ...project, reports: { out: { source: 'Spans', ...report } } });
  const result = await scene.run(options);
  return { scene, summary: result.reports[0], result, rows: scene.rows('out') };
}

describe('a row', () => {
  test('is the id, the columns, the coverage and the error', async () => {
    const { scene, rows } = await rowsOf({ columns: { gap: GAP } });
    expect(scene.csv('out')).toMatch(/^\ufeff?id,gap,_coverage,_error\r?\n/);
    expect(column(rows, 'gap').map(Number)).toEqual(
      [1, 2, 3, 4].map((drop) => Number(Math.hypot(3, drop).toFixed(3))),
    );
    expect(column(rows, '_coverage')).toEqual(['1', '1', '1', '1']);
  });

  test('holds SI numbers unless its column names a unit', async () => {
    const columns = {
      metres: '10ft / 3',
      feet: { formula: 'length', unit: 'ft', dp: 1 },
      angle: 'unit_value(0.5, "rad")',
      heat: '212degF',
      list: '[1m, 2ft]',
    };
    expect((await rowsOf({ columns }, { count: 1 })).rows).toEqual([
      {
        id: 'S1',
        metres: '1.016',
        feet: '164',
        angle: expect.stringMatching(/^28\.647/),
        heat: '100',
        list: '[1,0.61]',
        _coverage: '',
        _error: '',
      },
    ]);
  });

  test('keeps an error to the value that failed', async () => {
    const columns = { risky: 'if(id = "S2", error("no good"), 1)', fine: 'length' };
    const { rows, summary } = await rowsOf({ columns });
    expect(column(rows, 'risky')).toEqual(['1', '', '1', '1']);
    expect(column(rows, 'fine')).toEqual(['50', '50', '50', '50']);
    expect(column(rows, '_error')).toEqual(['', 'risky: no good', '', '']);
    expect(summary.errors).toEqual({ count: 1, first: ['S2: risky: no good'] });
  });

  test('is kept, with the error, when `where` fails', async () => {
    const where = 'if(id = "S2", error("cannot tell"), id = "S3")';
    const { rows } = await rowsOf({ where });
    expect(rows.map(({ id, _error }) => [id, _error])).toEqual([
      ['S2', 'where: cannot tell'],
      ['S3', ''],
    ]);
  });

  test('can be fetched by its report and id', async () => {
    const { scene } = await rowsOf({ columns: { gap: GAP } });
    const store = await scene.store();
    expect(JSON.stringify(await findRow(store.table, 'out', 'S4'))).toContain('"gap":5');
    expect(await findRow(store.table, 'out', 'S5')).toBeUndefined();
  });

  test('sees one clock, and random numbers that no grid changes', async () => {
    const columns = { time: 'unix_time_ms()', dice: 'random_integer(0, 1000000)' };
    const [small, large] = [
      await rowsOf({ columns }, {}, { cellSize: 20 }),
      await rowsOf({ columns }, {}, { cellSize: 5000 }),
    ];
    expect(new Set(column(small.rows, 'time')).size).toBe(1);
    expect(new Set(column(small.rows, 'dice')).size).toBe(4);
    expect(column(small.rows, 'dice')).toEqual(column(large.rows, 'dice'));
  });
});

describe('a source', () => {
  test('may be the cells of a grid, which count each point once', async () => {
    const source = 'make_grid(100m)';
    const columns = {
      trees: 'len(categorize_volume(extrude_polygon(geometry, -100m, 1000m), "t", "veg"))',
    };
    const { rows } = await rowsOf({ source, columns }, {}, { cellSize: 30 });
    expect(column(rows, '_error').join('')).toBe('');
    expect(rows.reduce((sum, { trees }) => sum + Number(trees), 0)).toBe(11 + 10 + 9 + 8);
  });

  test.each([
    ['make_grid(100m)', /^\d+_\d+$/],
    ['Spans[].halves', /^S\d\/[12]$/],
  ])('%s gives geometries, whose rows have short ids', async (source, id) => {
    const fields = { Spans: { halves: 'slice_line(self, 2)' } };
    const { rows } = await rowsOf({ source, columns: { one: '1' } }, { fields });
    expect(rows[0].id).toMatch(id);
  });

  test('may expand each object into a list', async () => {
    const fields = { Spans: { ends: '[{id: "a", pole: pole1}, {id: "b", pole: pole2}]' } };
    const report = { source: 'Spans[].ends', columns: { name: 'pole.id' } };
    const { rows } = await rowsOf(report, { count: 2, fields });
    expect(rows.map(({ id, name }) => `${id} ${name}`).join()).toBe(
      'S1/a A1,S1/b B1,S2/a A2,S2/b B2',
    );
  });

  test('may be the strain sections, with a geometry of their own', async () => {
    const geometry = 'get_centroid(geometry)';
    const report = { source: 'StrainSections', geometry, formats: ['geojson'] };
    const { scene } = await rowsOf({ ...report, columns: { ruling: 'ruling_span' } }, { count: 1 });
    const { features } = JSON.parse(readFileSync(scene.path('out/out.geojson'), 'utf8'));
    expect(features).toMatchObject([{ geometry: { type: 'Point' }, properties: { ruling: 50 } }]);
  });

  test('cannot measure to a Model field that has left the CRS', async () => {
    const fields = { Model: { away: 'reproject(Spans[0].geometry)' } };
    const columns = { gap: 'measure_distance(self, model().away)' };
    const { rows } = await rowsOf({ columns }, { fields });
    expect(rows[0]._error).toContain('reprojected to EPSG:4326');
  });

  test('sees neighbours and Model fields far past its cell', async () => {
    const fields = { Model: { total: 'sum(Spans[].length)' } };
    const columns = {
      near: 'len(geo_query(model().Poles, pole1.location, 120m))',
      share: 'length / model().total',
    };
    const { rows } = await rowsOf({ columns }, { fields }, { cellSize: 20 });
    expect(column(rows, 'near')).toEqual(['3', '5', '5', '4']);
    expect(column(rows, 'share')).toEqual(Array(4).fill('0.25'));
  });
});

describe('unknown is not clear', () => {
  const tiles = { t1: square(0, [treeOf(0)]), t2: square(1).filter(({ x }) => x < EAST + 150) };

  test('a row says how much of it the LiDAR covers', async () => {
    const { rows, summary } = await rowsOf({ columns: { gap: GAP } }, { count: 3, tiles });
    expect(column(rows, '_coverage').map(Number)).toEqual([1, expect.closeTo(0.5, 0.7), 0]);
    expect(summary.withoutFullLidar).toEqual({ count: 2, first: ['S2', 'S3'] });
  });

  test('objects that `where` drops for want of LiDAR are counted', async () => {
    const { rows, summary } = await rowsOf({ where: `${GAP} < 4m` }, { count: 3, tiles });
    expect(column(rows, 'id')).toEqual(['S1']);
    expect(summary.leftOutWithoutFullLidar.first).toEqual(['S2', 'S3']);
  });

  test('a survey with no vegetation class gives a warning that lists its classes', async () => {
    const { summary } = await rowsOf({ columns: { gap: GAP } }, { tiles: { t1: square(0) } });
    expect(summary.warnings.join()).toMatch(/no "veg" points.*2 \(ground\)/);
  });

  test.each([
    ['cut short', (path) => truncateSync(path, 5000)],
    ['zeroed inside', (path) => writeFileSync(path, readFileSync(path).fill(0, 3000, 9000))],
  ])('a tile that is %s is an error on the rows that need it', async (_, spoil) => {
    const { scene, rows: before } = await rowsOf({ columns: { gap: GAP } });
    spoil(scene.path('lidar/t3.copc.laz'));
    const [summary] = (await scene.run()).reports;
    const rows = scene.rows('out');
    expect(rows[2]).toMatchObject({ gap: '', _error: expect.stringContaining('t3.copc.laz') });
    expect(rows.toSpliced(2, 1)).toEqual(before.toSpliced(2, 1));
    expect(summary).toMatchObject({ errors: { count: 1 }, lastGoodEdition: 1 });
  });

  test('`try` cannot turn an unreadable tile into a pass', async () => {
    const { scene } = await rowsOf({ columns: { gap: `try(${GAP}, 99m)` } });
    truncateSync(scene.path('lidar/t3.copc.laz'), 5000);
    await scene.run();
    expect(scene.rows('out')[2]).toMatchObject({ gap: '', _error: expect.stringMatching(/t3/) });
  });
});

test('the rows do not depend on how the survey is tiled', async () => {
  const points = [0, 1, 2, 3].flatMap((at) => square(at, [treeOf(at)]));
  const strips = { south: points.filter(({ y }) => y < NORTH + 3.5) };
  strips.north = points.filter(({ y }) => y >= NORTH + 3.5);
  const columns = {
    gap: GAP,
    ground: 'len(get_points("g", Cables, 16m, "ground"))',
    lowest: 'get_highest_point(get_points("g", Cables, 16m, "ground"))',
  };
  const [squares, cut] = [await rowsOf({ columns }), await rowsOf({ columns }, { tiles: strips })];
  expect(cut.rows).toEqual(squares.rows);
});
