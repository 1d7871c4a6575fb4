import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { shapesOfBody } from '../../../lib/geometry/bodies/body.ts';
import { readDxf } from '../../../lib/geometry/bodies/dxf/read-dxf.ts';
import { closestPoints } from '../../../lib/geometry/distance/closest.ts';
import { shapesOfFeature } from '../../../lib/geometry/features.ts';
import { boundsOf, positionsOf, withHeight } from '../../../lib/geometry/shape.ts';
import { lacksGdal, runGdal } from '../../support/gdal-tools.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { areaOf, dxf, load } from './load.ts';

const vertex = (x, y, z, flags = 0) => `0 VERTEX, 10 ${x}, 20 ${y}, 30 ${z}, 70 ${flags}`;
const corners = (flags) =>
  [
    [0, 0],
    [2, 0],
    [0, 3],
    [2, 3],
  ]
    .map(([x, y]) => vertex(x, y, 0, flags))
    .join();
const POST =
  '0 BLOCK, 2 Post, 70 0, 10 1, 20 1, 30 0, 0 LINE, 8 0, 10 1, 20 1, 30 0, 11 2, 21 1, 31 5, 0 ENDBLK';

describe('surfaces', () => {
  it.each([
    [
      '3DFACE',
      '0 3DFACE, 10 0, 20 0, 30 0, 11 2, 21 0, 31 0, 12 2, 22 0, 32 3, 13 0, 23 0, 33 3',
      6,
    ],
    ['SOLID', '0 SOLID, 10 0, 20 0, 11 2, 21 0, 12 0, 22 3, 13 2, 23 3', 6],
    [
      'polyface',
      `0 POLYLINE, 70 64, ${corners(192)}, 0 VERTEX, 70 128, 71 1, 72 -2, 73 4, 74 3, 0 SEQEND`,
      6,
    ],
    ['grid', `0 POLYLINE, 70 16, 71 2, 72 2, ${corners(64)}, 0 SEQEND`, 6],
    [
      'MESH',
      '0 MESH, 92 3, 10 0, 20 0, 30 0, 10 4, 20 0, 30 0, 10 0, 20 3, 30 0, 93 4, 90 3, 90 0, 90 1, 90 2, 94 0, 90 0',
      6,
    ],
    ['thick line', '0 LINE, 39 3, 10 0, 20 0, 30 1, 11 2, 21 0, 31 1', 6],
    ['circle', '0 CIRCLE, 10 0, 20 0, 30 5, 40 10', 100 * Math.PI],
    [
      'disc of a long and a short arc',
      '0 LWPOLYLINE, 70 1, 38 5, 10 0, 20 0, 42 2, 10 16, 20 0, 42 0.5',
      100 * Math.PI,
    ],
    ['half disc', '0 LWPOLYLINE, 70 1, 38 5, 10 0, 20 0, 42 1, 10 20, 20 0', 50 * Math.PI],
  ])('reads a %s', async (_, entity, area) => {
    const [body] = await load(dxf(entity), 'a.dxf');
    expect(Math.abs(areaOf(body) / area - 1)).toBeLessThan(0.001);
  });
});

it("places copies of a block, on the insert's layer, and leaves out text and paper space", async () => {
  const insert = '0 INSERT, 8 Caf\\U+00E9, 2 POST, 10 10, 20 20, 30 1, 41 2, 50 90, 70 2, 44 7';
  const bodies = await load(
    dxf(`${insert}, 0 TEXT, 8 Notes, 0 POINT, 67 1, 10 0, 20 0`, POST),
    'a.dxf',
  );
  expect(bodies.map(({ layer }) => layer)).toEqual(['Café']);
  expect(boundsOf(shapesOfBody(bodies[0]))).toEqual({
    minX: 10,
    maxX: 10,
    minY: 20,
    maxY: 29,
    minZ: 1,
    maxZ: 6,
  });
});

it("is in the project's units unless told otherwise", async () => {
  const pointOf = async (options) =>
    (await load(dxf('0 POINT, 10 1000, 20 0, 30 1000'), 'a.dxf', options))[0].linework[0].point;
  expect(await pointOf({ crs: 'EPSG:2994+5703' })).toEqual({ x: 304.8, y: 0, z: 1000 });
  expect(await pointOf({ crs: 2994, unit: 0.001 })).toEqual({ x: 1, y: 0, z: 1 });
});

it.each([
  [dxf('0 LINE, 10 0, 20 0, 11 1, 21 1').slice(0, -15), /a.dxf:\d+: .*cut short/],
  [dxf('0 LINE, 10 zero, 20 0, 11 1, 21 1'), /a.dxf:18: The LINE has "zero" in group 10/],
  [dxf('0 LINE, 10 0, 20 0'), /lacks group 11/],
  [dxf('0 INSERT, 2 Gone, 10 0, 20 0'), /"Gone", which is missing/],
  [
    dxf('0 INSERT, 2 A, 10 0, 20 0', '0 BLOCK, 2 A, 0 INSERT, 2 A, 10 0, 20 0, 0 ENDBLK'),
    /more than 16 deep/,
  ],
  [dxf('0 INSERT, 2 Post, 10 0, 20 0, 70 30000, 71 30000', POST), /past 2,000,000 vertices/],
  [dxf('0 3DSOLID, 8 Tanks'), /"Tanks" holds a 3DSOLID entity.*only_layers/],
  [dxf(''), /holds no faces/],
  ['hello\nworld\n', /a.dxf:1: A DXF group code belongs here/],
  ['AutoCAD Binary DXF\r\n', /Save it as ASCII DXF/],
])('refuses broken file %#', async (text, message) => {
  await expect(load(text, 'a.dxf')).rejects.toThrow(message);
});

describe.skipIf(lacksGdal)('against GDAL', () => {
  it('draws curves, mirrored entities and blocks where GDAL does', () => {
    const text = dxf(
      [
        '0 ARC, 10 5, 20 5, 30 2, 40 9, 50 300, 51 70',
        '0 ARC, 10 5, 20 5, 30 2, 40 4, 50 10, 51 100, 210 0, 220 0, 230 -1',
        '0 LWPOLYLINE, 90 3, 70 0, 38 3, 10 0, 20 0, 42 -0.4, 10 20, 20 5, 42 0.7, 10 30, 20 0',
        '0 ELLIPSE, 10 50, 20 0, 30 1, 11 6, 21 8, 31 0, 40 0.5, 41 1, 42 4',
        '0 SPLINE, 70 8, 71 2, 72 7, 73 4, 40 0, 40 0, 40 0, 40 1, 40 2, 40 2, 40 2, 10 0, 20 0, 30 0, 10 1, 20 2, 30 0, 10 3, 20 2, 30 0, 10 4, 20 0, 30 0',
        '0 INSERT, 2 Post, 10 10, 20 20, 30 1, 41 2, 42 3, 43 4, 50 30',
      ].join(),
      POST,
    );
    const path = join(scratchFolder(), 'a.dxf');
    writeFileSync(path, `${text}\n`);
    const { features } = JSON.parse(runGdal('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path]));
    const { primitives } = readDxf(text, 'a.dxf', 0.005);
    expect(primitives).toHaveLength(features.length);
    const farthest = (from, to) =>
      Math.max(
        ...from
          .flatMap(positionsOf)
          .map(
            (point) => closestPoints([{ kind: 'point', point: withHeight(point) }], to).distance,
          ),
      );
    for (const [at, { shape }] of primitives.entries()) {
      const theirs = shapesOfFeature(features[at].geometry);
      expect(farthest(theirs, [shape]), `entity ${at}`).toBeLessThan(0.01);
      expect(farthest([shape], theirs), `entity ${at}`).toBeLessThan(0.02);
    }
  });

  it('reads the hatch that GDAL writes for a polygon with a hole', async () => {
    const path = join(scratchFolder(), 'b.dxf');
    const coordinates = [
      [
        [0, 0],
        [9, 0],
        [9, 9],
        [0, 9],
        [0, 0],
      ],
      [
        [1, 1],
        [1, 3],
        [3, 3],
        [3, 1],
        [1, 1],
      ],
    ];
    runGdal('ogr2ogr', ['-f', 'DXF', path, JSON.stringify({ type: 'Polygon', coordinates })]);
    expect(areaOf((await load(readFileSync(path), 'b.dxf'))[0])).toBeCloseTo(77, 9);
  });
});
