import { readFileSync, rmSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { POINT_TYPES } from '../../lib/lidar/point-types.ts';
import { wayleave } from '../support/cli.ts';
import { writeLas } from '../support/tiles.ts';
import { EAST, NORTH, square, treeOf, woods } from '../support/woods.ts';
import { pointsIn, viewerOf } from './viewed.ts';

// S1's wire is lowest at 12 m, over EAST + 50. Its tree stands 3 m to the left, with a point at
// every metre up to 11 m. S2 has no LiDAR east of EAST + 150.

const NEAR = 'get_points("near", Cables, 4.5m, "veg")';
const NEAR_POINTS = [9, 10, 11].map((z) => [EAST + 50, NORTH + 3, z, 0]);
const EVERYWHERE = { minX: 0, minY: 0, maxX: 1e6, maxY: 1e6 };
const S1 = { report: 'spans', row: 'S1' };

const project = () => ({
  count: 2,
  tiles: { t1: square(0, [treeOf(0)]), t2: square(1).filter(({ x }) => x < EAST + 150) },
  fields: { Spans: { ends: '[pole1, pole2]' } },
  visibility: [{ label: 'near', color: 'gold', order: 1 }],
  reports: {
    spans: {
      source: 'Spans',
      columns: {
        near: NEAR,
        box: 'make_rectangular_volume(Cables, 2m, 1m)',
        gap: `measure_distance(Cables, ${NEAR})`,
        note: 'colored_text("crimson", "cut")',
      },
    },
    ends: { source: 'Spans[].ends', columns: { tall: 'height' } },
    grid: { source: 'make_grid(100m)', columns: { cell: 'self' } },
  },
});

async function cloudOf(viewer, report) {
  const points = [];
  for (const { id: tile } of await viewer.get('tiles', { report, ...EVERYWHERE })) {
    const nodes = [await viewer.get('nodes', { report, tile })];
    for (const { name: node, children, points: count } of nodes) {
      nodes.push(...children);
      if (count === 0) continue;
      points.push(
        ...pointsIn(await (await viewer.ask('points', { report, tile, node })).arrayBuffer()),
      );
    }
  }
  return points;
}

describe('a run', () => {
  let scene, viewer;
  beforeAll(async () => {
    scene = await woods(project());
    await scene.run();
    viewer = await viewerOf(scene);
  });
  const evaluate = (formula, on = S1) => viewer.send('POST', 'evaluate', { ...on, formula });

  test('its reports say which columns can be drawn', async () => {
    const { reports } = await viewer.get('project');
    expect(reports.map(({ name }) => name)).toEqual(['spans', 'ends', 'grid']);
    const draws = reports[0].columns.map((column) => column.draws);
    expect(draws).toEqual(['Selection', 'Volume', 'Measurement', undefined]);
  });

  test('its rows carry labels, colours, coverage and a place on the map', async () => {
    const [first, second] = await viewer.get('rows', { report: 'spans' });
    expect(first).toMatchObject({
      coverage: 1,
      details: { 0: { selections: [{ label: 'near', count: 3 }] }, 3: { color: 'dc143c' } },
      plan: { paths: [[EAST + 25, NORTH, EAST + 75, NORTH]] },
    });
    expect(second.coverage).toBeLessThan(0.6);
  });

  test('a selection, a volume and a measurement are drawn where they are', async () => {
    const drawing = (column) => viewer.get('drawing', { ...S1, column });
    expect(pointsIn((await drawing('near')).selections[0].points)).toEqual(NEAR_POINTS);
    const { bounds, meshes } = await drawing('box');
    expect(meshes).toMatchObject([{ isSolid: true }]);
    expect([bounds.minY - NORTH, bounds.maxY - NORTH, bounds.minZ, bounds.maxZ]).toEqual(
      [-2, 2, 11, 14].map((metres) => expect.closeTo(metres, 1)),
    );
    expect((await drawing('gap')).measurements).toMatchObject([
      { end: { x: EAST + 50, y: NORTH + 3, z: 11 }, distance: expect.closeTo(Math.sqrt(10), 3) },
    ]);
  });

  test('the cloud has every point of the tiles, with its type', async () => {
    const points = await cloudOf(viewer, 'spans');
    const ofType = (type) => points.filter(([, , , kind]) => POINT_TYPES[kind] === type);
    expect(ofType('ground').length).toBe(2500 + 1250);
    expect(ofType('veg').map(([x, y]) => [x, y])).toEqual(Array(11).fill([EAST + 50, NORTH + 3]));
  });

  test("a profile is in the span's axes, and shows where there is no LiDAR", async () => {
    const { cases, side, section, gaps } = await viewer.get('profile', S1);
    expect(cases[0].closest.end).toEqual({ x: 25, y: -3, z: 11 });
    expect(cases[0].closest.world.distance).toBeCloseTo(Math.sqrt(10), 3);
    expect([side.points.veg.length, section.points.veg[0], gaps]).toEqual([22, -3, []]);
    const [[from, to]] = (await viewer.get('profile', { ...S1, row: 'S2' })).gaps;
    expect([Math.abs(from - 26) <= 2, to]).toEqual([true, 50]);
  });

  test('a formula gives text and a drawing, or the place of its mistake', async () => {
    const { text, drawing, warnings } = await evaluate(NEAR);
    expect([text, warnings]).toEqual(['near: 3 points', []]);
    expect(pointsIn(drawing.selections[0].points)).toEqual(NEAR_POINTS);
    expect((await evaluate('1m + lenght')).error).toMatchObject({ start: 5, end: 11 });
    expect((await evaluate('len(Spans)', { report: 'spans' })).text).toBe('2');
  });

  test('a formula that finds nothing where LiDAR is missing says so', async () => {
    const { text, warnings } = await evaluate(NEAR, { ...S1, row: 'S2' });
    expect([text, warnings]).toEqual(['near: 0 points', [expect.stringContaining('lacks full')]]);
  });

  test('a row made from a list or a formula is evaluated on its own item', async () => {
    expect((await evaluate('id', { report: 'ends', row: 'B2' })).text).toBe('B2');
    expect((await viewer.get('row', { report: 'ends', row: 'B2' })).span.id).toBe('S2');
    const { id, plan } = (await viewer.get('rows', { report: 'grid' })).at(-1);
    const { bounds } = await viewer.get('drawing', { report: 'grid', row: id, column: 'cell' });
    expect(bounds.minX).toBe(Math.min(...plan.paths[0].filter((_, at) => at % 2 === 0)));
  });

  test('label rules are a table that statements see, and a stale edit is refused', async () => {
    const { entries, version } = await viewer.get('visibility');
    expect(entries).toEqual([{ label: 'near', color: 'gold', hidden: false, order: 1 }]);
    await viewer.send('PUT', 'visibility', { version, entries: [{ label: 'near', hidden: true }] });
    const statement = 'SELECT label, hidden FROM PointCloudVisibilityConfig';
    const { stdout } = await wayleave(['query', statement, '--json'], { cwd: scene.folder });
    expect(JSON.parse(stdout)).toEqual([{ label: 'near', hidden: true }]);
    const stale = await viewer.send('PUT', 'visibility', { version, entries: [] });
    expect(stale.error).toContain('changed elsewhere');
  });
});

test('after edits it shows what the run saw, and names the tile that has changed', async () => {
  const scene = await woods(project());
  await scene.run();
  scene.write('wires.csv', readFileSync(scene.path('wires.csv'), 'utf8').replaceAll('13', '30'));
  await scene.writeTile('t1', square(0));
  const viewer = await viewerOf(scene);
  await viewer.get('visibility');

  const { spans } = await viewer.get('network', { report: 'spans', ...EVERYWHERE });
  expect(spans[0].cables[0][2]).toBe(13);
  const { selections } = await viewer.get('drawing', { ...S1, column: 'near' });
  expect(pointsIn(selections[0].points)).toEqual(NEAR_POINTS);

  const changed = expect.stringMatching(/t1\.copc\.laz has changed or gone since this run/);
  const tiles = await viewer.get('tiles', { report: 'spans', ...EVERYWHERE });
  expect(tiles.filter(({ isReadable }) => !isReadable)).toMatchObject([{ problem: changed }]);
  expect(await viewer.get('drawing', { ...S1, column: 'gap' })).toEqual({ error: changed });
  expect((await viewer.get('profile', S1)).problems).toEqual([changed]);
});

test("a row made from a span is measured over all its points, and over no other row's", async () => {
  const far = { along: 35, aside: 8, height: 6 };
  const reach = { along: 35, aside: 4, height: 8 };
  const some =
    'get_points("tree", geo_linestring([pole1.location + vec2(10m, 4m), pole1.location + vec2(10m, 8m)]), 1m, "veg")';
  const scene = await woods({
    count: 1,
    tiles: { t1: square(0, [treeOf(0), far, reach]) },
    fields: { Spans: { trees: `[{points: ${some}, geometry: pole1.location + vec2(10m, 8m)}]` } },
    reports: { trees: { source: 'Spans[].trees', columns: { points: 'points' } } },
  });
  await scene.run();
  const { cases } = await (await viewerOf(scene)).get('profile', { report: 'trees', row: 'S1/1' });
  expect(cases[0].closest.end).toEqual({ x: 10, y: -4, z: 8 });
});

test('a plain tile is shown from its copy, with a word once the original has changed', async () => {
  const scene = await woods({ count: 1 });
  rmSync(scene.path('lidar'), { recursive: true });
  scene.configure({ lidar: { survey: { files: 'lidar/*.las' } } });
  const write = (points) => writeLas(scene.path('lidar/t1.las'), points, { crs: 'EPSG:28992' });
  await write(square(0, [treeOf(0)]));
  await scene.run();
  const viewer = await viewerOf(scene);
  const tiles = () => viewer.get('tiles', { report: 'gaps', ...EVERYWHERE });
  expect((await tiles())[0].problem).toBeUndefined();
  await write(square(0));
  expect((await tiles())[0].problem).toContain('t1.las has changed');
  expect(await cloudOf(viewer, 'gaps')).toHaveLength(2511);
});

test('a survey is left out wherever a newer one supersedes it', async () => {
  const scene = await woods({
    count: 1,
    tiles: {
      old: square(0, [treeOf(0), { along: 90, aside: 0, height: 4 }]),
      new: square(0).filter(({ x }) => x < EAST + 70),
    },
    lidar: {
      old: { files: 'lidar/old*' },
      new: { files: 'lidar/new*', supersedes: 'old', absent: ['veg'] },
    },
  });
  await scene.run();
  const points = await cloudOf(await viewerOf(scene), 'gaps');
  const trees = points.filter(([, , , kind]) => POINT_TYPES[kind] === 'veg');
  expect(trees.map(([x]) => x - EAST)).toEqual([90, 90, 90, 90]);
});
