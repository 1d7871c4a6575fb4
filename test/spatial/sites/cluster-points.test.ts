import { describe, expect, it } from 'vitest';
import { EAST, listed, NORTH, rowsOf } from '../../support/clouds.ts';
import { crown, distanceTo, ground, groundAt, grove, leaf } from '../../support/grove.ts';
import { plainClusters, SPANS } from '../../support/grove.ts';
import { randomNumbers } from '../../support/plain-cables.ts';

const SITES =
  'cluster_points(categorize_volume(make_rectangular_volume(Cables, 6m, 8m), "box", "veg"), 1.5m)';
const COLUMNS = { points: 'points', x: 'location.x', y: 'location.y', spans: 'spans[].id' };

const sitesReport = (formula, columns = COLUMNS, of = 'Spans') => ({
  fields: { [of]: { u_sites: formula } },
  reports: { sites: { source: `${of}[].u_sites`, columns } },
});

async function rowsAt(scene, cellSize) {
  await scene.run({ cellSize, full: true });
  return scene.rows('sites');
}

const topOf = (points) => points.reduce((a, b) => (b.z > a.z ? b : a));
const summary = (clusters) =>
  clusters.map((each) => `${topOf(each).x} ${topOf(each).y} ${each.length}`).sort();
const rowSummary = (rows) => rows.map(({ x, y, points }) => `${+x} ${+y} ${points}`).sort();

describe('a report of sites', () => {
  it.each([1, 2, 3])(
    'is the clusters of all that the spans select, at any cell size (seed %i)',
    async (seed) => {
      const random = randomNumbers(seed);
      const reach = Object.fromEntries(
        Object.keys(SPANS).map((id) => [id, 3 + Math.floor(random(0, 5))]),
      );
      const round = ([x, y], spread) => [x + random(-spread, spread), y + random(-spread, spread)];
      const centres = [
        [60, 0],
        [60, 0],
        [60, 0],
        [120, 0],
        [120, 0],
        [20, 0],
        [90, 0],
        [60, -35],
        [120, 40],
      ];
      const trees = centres.flatMap((centre) =>
        crown(...round(centre, 8), random(6, 9), random(1, 2)),
      );
      const scene = await grove({
        points: [...ground(), ...trees],
        columns: Object.fromEntries(
          Object.entries(reach).map(([id, metres]) => [id, { reach: `${metres}m` }]),
        ),
        project: sitesReport('cluster_points(get_points("near", Cables, reach, "veg"), 1.2m)'),
      });
      const selected = trees.filter((tree) =>
        Object.keys(SPANS).some((id) => distanceTo(id, tree) <= reach[id]),
      );
      const rows = await rowsAt(scene, 500);
      expect(rowSummary(rows)).toEqual(summary(plainClusters(selected, 1.2)));
      expect(rows.some(({ spans }) => JSON.parse(spans).length > 1)).toBe(true);
      for (const cellSize of [20, 75]) expect(await rowsAt(scene, cellSize)).toEqual(rows);
    },
  );

  it('gives one row to a tree of which two spans each see a half', async () => {
    const tree = crown(60.4, 3.5, 7, 2);
    const scene = await grove({ points: [...ground(), ...tree], project: sitesReport(SITES) });
    const seen = (span) => scene.evaluate(`len(${SITES.slice(15, -7)})`, `Spans:${span}`);
    expect(Math.max(await seen('S1'), await seen('S2'))).toBeLessThan(0.7 * tree.length);
    const rows = await rowsAt(scene, 20);
    expect(rowSummary(rows)).toEqual(summary([tree]));
    expect(JSON.parse(rows[0].spans).sort()).toEqual(['S1', 'S2']);
  });

  it('divides a long hedge among its spans, with every point in one site', async () => {
    const hedge = Array.from({ length: 230 }, (_, i) => leaf(2.25 + i / 2, 3, 6 + i / 1000));
    const formula = 'cluster_points(get_points("near", Cables, 8m, "veg"), 1m)';
    const scene = await grove({ points: [...ground(), ...hedge], project: sitesReport(formula) });
    const halves = [hedge.filter(({ x }) => x < EAST + 60), hedge.filter(({ x }) => x > EAST + 60)];
    const rows = await rowsAt(scene, 20);
    expect(rowSummary(rows)).toEqual(summary(halves));
    expect(await rowsAt(scene, 500)).toEqual(rows);
  });

  it('keeps its own part of a tree when the neighbour fails, and says so', async () => {
    const tree = crown(60.4, 3.5, 7, 2);
    const scene = await grove({
      points: [...ground(), ...tree],
      unwired: ['S2'],
      project: sitesReport(SITES),
    });
    const { reports } = await scene.run();
    const [site, failure] = scene.rows('sites');
    expect(rowSummary([site])).toEqual(summary([tree.filter(({ x }) => x <= EAST + 60)]));
    expect(failure).toMatchObject({ id: 'S2', _error: expect.stringContaining('wires') });
    expect(reports[0].warnings.join()).toContain('not joined with those of S2');
  });

  it('takes nothing from a neighbour on which the formula clusters nothing', async () => {
    const tree = crown(60.4, 3.5, 7, 2);
    const project = sitesReport(`if(id != "S1", ${SITES})`);
    const scene = await grove({ points: [...ground(), ...tree], project });
    const expected = summary([tree.filter(({ x }) => x >= EAST + 60)]);
    expect(rowSummary(await rowsAt(scene, 20))).toEqual(expected);
  });

  it('keeps the sites of two calls apart, even under one label', async () => {
    const [tree, roof] = [crown(60.4, 3.5, 7, 2), [leaf(59.5, 3, 5, 6), leaf(60.5, 3, 6, 6)]];
    const project = sitesReport(`[${SITES}, ${SITES.replace('"veg"', '"building"')}]`);
    const scene = await grove({ points: [...ground(), ...tree, ...roof], project });
    expect(rowSummary(await rowsAt(scene, 20))).toEqual(summary([tree, roof]));
  });

  it("is worked out again when only a neighbour's selection changes", async () => {
    const tree = crown(60.4, 3.5, 7, 2);
    const scene = await grove({
      points: [...ground(), ...tree],
      columns: { S2: { skip: true } },
      project: sitesReport(`if(!skip, ${SITES})`),
    });
    await scene.run({ cellSize: 20 });
    expect(rowSummary(scene.rows('sites'))).not.toEqual(summary([tree]));
    const spans = Object.entries(SPANS).map(([id, [pole1, pole2]]) => ({ id, pole1, pole2 }));
    scene.write(
      'spans.csv',
      spans.map((span) => ({ ...span, skip: span.id === 'S2' ? false : '' })),
    );
    await scene.run({ cellSize: 20 });
    expect(rowSummary(scene.rows('sites'))).toEqual(summary([tree]));
  });

  it('shares sites among poles too', async () => {
    const tree = crown(30, 1, 5, 2);
    const columns = { ...COLUMNS, span: 'span.id' };
    const project = sitesReport(
      'cluster_points(get_points("", self, 30.5m, "veg"), 1m)',
      columns,
      'Poles',
    );
    const rows = await rowsAt(await grove({ points: [...ground(), ...tree], project }), 20);
    expect(rowSummary(rows)).toEqual(summary([tree]));
    expect(rows[0].span).toBe('S1');
  });
});

describe('a site', async () => {
  const tree = [...crown(115, 25, 7, 2), leaf(115.2, 25.3, 9.5)];
  const scene = await grove({ points: [...ground(), ...tree] });
  const all = 'cluster_points(get_points("near", Cables, 9m, "veg"), 1.5m)';
  const evaluate = (formula) => scene.evaluate(`let(site: ${all}[0], ${formula})`, 'Spans:S3');

  it('knows where it is, how big, and how near the wire', async () => {
    const clearance = Math.min(...tree.map((point) => distanceTo('S3', point)));
    const height = Math.max(...tree.map(({ x, y, z }) => z - groundAt(x - EAST, y - NORTH)));
    const lengths = {
      station: 25.3,
      offset: -4.8,
      height,
      clearance,
      'measurement.distance': clearance,
    };
    for (const [name, metres] of Object.entries(lengths)) {
      expect((await evaluate(`site.${name}`)).value, name).toBeCloseTo(metres, 2);
    }
    expect((await evaluate('site.area')).value).toBeCloseTo(Math.PI * 4, 0);
    expect(await evaluate('[site.span.id, site.side, site.cable.name, site.date]')).toEqual([
      'S3',
      'left',
      'A',
      null,
    ]);
    expect(await evaluate('site.id')).toMatch(/^S3-25L-[\da-f]{8}$/);
    const { selection } = await evaluate('site.points');
    expect(listed(rowsOf(await selection.points())).sort()).toEqual(listed(tree).sort());
    expect((await evaluate('measure_distance(Cables, site).distance')).value).toBeCloseTo(
      clearance,
      3,
    );
  });

  it.each([
    ['cluster_points(site.points, 0m)', '"gap" must be from 1 cm to 50 m, but is 0 m'],
    ['cluster_points(site.points, 1km)', '"gap" must be from 1 cm to 50 m'],
    ['cluster_points(null, 1m)', 'selection'],
    ['cluster_points(Cables[0], 1m)', 'a selection of points'],
  ])('refuses %s', (formula, message) => expect(evaluate(formula)).rejects.toThrow(message));
});
