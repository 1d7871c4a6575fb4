import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { folderFiles } from '../../lib/network/project-files.ts';
import { PoleGrid } from '../../lib/network/reading/pole-grid.ts';
import { geoJson, readFiles } from '../support/network-files.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';

const MAIN = [
  [
    [0, 0],
    [50, 0],
    [50, 0],
    [100, 0],
  ],
  { id: 'L', kv: 11, feeder: 'north' },
];
const BRANCH = [
  [
    [49.6, 0.3],
    [50, 60],
  ],
  { id: 'B' },
];
const ends = (spans) => spans.map(({ id, pole1, pole2 }) => `${id} ${pole1} ${pole2}`);

it('makes poles of vertices, and moves a branch to meet the main line', async () => {
  const { Poles, Spans } = await readFiles({ l: geoJson([BRANCH, MAIN]) }, { spans: 'l' });
  expect(ends(Spans)).toEqual(['B P50_0 P50_60', 'L-1 P0_0 P50_0', 'L-2 P50_0 P100_0']);
  expect(Poles).toHaveLength(4);
  expect(Poles).toContainEqual({ id: 'P50_0', x: 50, y: 0, fields: {} });
  expect(Spans[2]).toMatchObject({ voltage: 11000, fields: { feeder: 'north' } });
});

it('snaps to given poles only within the stated distance', async () => {
  const files = { p: 'id,x,y\nA,0.5,0.5\nB,52,0\nC,100,0\n', l: geoJson([MAIN]) };
  const near = await readFiles(files, { poles: 'p', spans: 'l' });
  expect(ends(near.Spans)).toEqual(['L-1 A P50_0', 'L-2 P50_0 C']);
  expect(near.warnings).toEqual([
    expect.stringContaining('such as "B"'),
    'l:1: Vertices with no pole within 1 m became poles: 1.',
  ]);
  const far = await readFiles(files, { poles: 'p', spans: 'l', snap: '2m' });
  expect(ends(far.Spans)).toEqual(['L-1 A B', 'L-2 B C']);
});

it('warns of a pole that a line runs past with no vertex', async () => {
  const files = { p: 'id,x,y\nA,0,0\nB,50,0\nC,75,0\nD,100,0\n', l: geoJson([MAIN]) };
  expect((await readFiles(files, { poles: 'p', spans: 'l' })).warnings).toEqual([
    expect.stringMatching(/carry none of its lines: 1, such as "C"/),
  ]);
});

it('warns of a line that bends between the two poles that it names', async () => {
  const p = 'id,x,y\nA,0,0\nB,100,0\n';
  const line = (north) =>
    geoJson([
      [
        [
          [0, 0],
          [50, north],
          [100, 0],
        ],
        { from: 'A', to: 'B' },
      ],
    ]);
  const read = (north, columns) =>
    readFiles({ p, l: line(north) }, { poles: 'p', spans: { file: 'l', columns } });
  expect((await read(0.9)).warnings).toEqual([]);
  expect((await read(30)).warnings).toEqual([expect.stringMatching(/^l:1: Lines that stray/)]);
  const followed = await read(30, { pole1: null, pole2: null });
  expect(ends(followed.Spans)).toEqual(['A-P50_30 A P50_30', 'P50_30-B P50_30 B']);
});

it("names a line's ends by its row when there is no file of poles", async () => {
  const files = {
    l: 'from,to,WKT\nA,B,"LINESTRING (0 0, 50 0)"\nB,C,"LINESTRING Z (50 0 9,90 0 9)"\n',
  };
  expect(ends((await readFiles(files, { spans: 'l' })).Spans)).toEqual(['A-B A B', 'B-C B C']);
});

it('tells two circuits on one route apart, and takes no shared name for an id', async () => {
  const line = [
    [
      [0, 0],
      [50, 0],
    ],
    { name: 'Ring' },
  ];
  const { Spans } = await readFiles({ l: geoJson([line, line]) }, { spans: 'l' });
  expect(Spans.map(({ id, fields }) => [id, fields.name])).toEqual([
    ['P0_0-P50_0', 'Ring'],
    ['P0_0-P50_0#2', 'Ring'],
  ]);
});

it('takes poles and spans from one mixed file', async () => {
  const files = {
    n: geoJson([
      [[0, 0], { id: 'A' }],
      [
        [
          [0, 0],
          [50, 0],
        ],
        { id: 'S' },
      ],
      [[50, 0], { id: 'B' }],
    ]),
  };
  const { Spans, warnings } = await readFiles(files, { poles: 'n', spans: 'n' });
  expect([ends(Spans), warnings]).toEqual([['S A B'], []]);
});

it('reports each line that cannot be a span', async () => {
  const lines = [
    [
      [
        [0, 0],
        [0.2, 0],
      ],
    ],
    [null],
    [[[9, 9]]],
    [
      [
        [9, 9],
        ['a', 3],
      ],
    ],
    MAIN,
  ];
  expect((await readFiles({ l: geoJson(lines) }, { spans: 'l' })).problems).toEqual([
    'l:1: It has zero length: all its vertices lie within 1 m of one pole.',
    'l:2: It has no line, and does not name two poles.',
    'l:3: Its line has fewer than two vertices.',
    'l:4: A position in its geometry is not a pair of numbers.',
  ]);
});

it("uses a point's Z as the ground only when told to", async () => {
  const files = { p: geoJson([[[1, 2, 30], { id: 'A' }]]) };
  const unsaid = await readFiles(files, { poles: 'p' });
  expect([unsaid.Poles[0].ground_z, unsaid.warnings]).toEqual([
    undefined,
    [expect.stringContaining('geometry_z')],
  ]);
  expect(
    (await readFiles(files, { poles: { file: 'p', geometry_z: 'ground' } })).Poles[0].ground_z,
  ).toBe(30);
});

const point = fc.tuple(fc.integer({ min: -60, max: 60 }), fc.integer({ min: -60, max: 60 }));

it('gives the same network whatever the order of the lines', async () => {
  const line = fc.tuple(point, point).map(([[a, b], [c, d]]) => [
    [
      [a / 20, b / 20],
      [50 + c / 20, d / 20],
    ],
  ]);
  const networkOf = async (lines) => {
    const { Poles, Spans, problems } = await readFiles({ l: geoJson(lines) }, { spans: 'l' });
    expect(problems).toEqual([]);
    return [Poles, Spans.map(({ pole1, pole2 }) => `${pole1} ${pole2}`).sort()];
  };
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 2 }), async (lines) => {
      expect(await networkOf(lines.toReversed())).toEqual(await networkOf(lines));
    }),
    { seed: 6, numRuns: 40 },
  );
});

it('snaps to the pole that brute force finds', () => {
  fc.assert(
    fc.property(
      fc.array(point, { size: 'medium' }),
      point,
      fc.integer({ min: 0, max: 30 }),
      (places, [x, y], reach) => {
        const grid = new PoleGrid(reach);
        const poles = places.map(([px, py], at) => ({ id: `P${at}`, x: px, y: py }));
        for (const pole of poles) grid.add(pole);
        const squared = (pole) => (pole.x - x) ** 2 + (pole.y - y) ** 2;
        const [nearest] = poles
          .filter((pole) => squared(pole) <= reach ** 2)
          .sort((a, b) => squared(a) - squared(b));
        expect(grid.nearest({ x, y })).toBe(nearest);
      },
    ),
    { seed: 6, numRuns: 300 },
  );
});

describe.skipIf(!hasSharedData)('networks from OpenStreetMap', () => {
  const files = folderFiles(sharedPath('data/networks'));

  it('hangs a line of 14 vertices on the 5 towers that are mapped', async () => {
    const network = { poles: 'boulder_osm_towers.geojson', spans: 'boulder_osm_line.geojson' };
    const { Poles, Spans, problems } = await readFiles(files, network, 'EPSG:26913');
    expect([problems, Poles.length, Spans.length]).toEqual([[], 14, 13]);
    expect(Spans[3]).toMatchObject({ pole1: '12789370510', pole2: '3704238536', voltage: 115000 });
  });

  it('joins lines that share a vertex', async () => {
    const name = 'costa_rica_osm_minor_lines.geojson';
    const { Poles, Spans, problems } = await readFiles(files, { spans: name }, 'EPSG:5367');
    const { features } = JSON.parse(Buffer.concat(await files.stream(name).toArray()));
    const vertices = features.flatMap(({ geometry }) => geometry.coordinates.map(String));
    expect([problems, Poles.length, Spans.length]).toEqual([
      [],
      new Set(vertices).size,
      vertices.length - features.length,
    ]);
  });
});
