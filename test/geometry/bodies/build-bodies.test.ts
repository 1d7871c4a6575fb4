import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { shapesOfBody } from '../../../lib/geometry/bodies/body.ts';
import { boundsOf, trianglesOf, verticesOf } from '../../../lib/geometry/shape.ts';
import { planDistance } from '../../../lib/geometry/vectors.ts';
import { hasSharedData, sharedPath } from '../../support/shared-data.ts';
import { areaOf, dxf, kml, load } from './load.ts';

const TETRAHEDRON =
  'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\no a\nf 1 3 2\nf 1/1 2/1 4/1\ng b\nf -4//1 -1//1 -2//1\nf 2 3 \\\n4 # last\n';
const YARD = dxf('0 LWPOLYLINE, 8 Yard, 70 1, 10 0, 20 0, 10 40, 20 0, 10 40, 20 30, 10 0, 20 30');
const heightsOf = (body) => (({ minZ, maxZ }) => [minZ, maxZ])(boundsOf(shapesOfBody(body)));
const layersOf = async (options) =>
  (await load(TETRAHEDRON, 'a.obj', options)).map(({ layer, mesh }) => [
    layer,
    mesh.triangles.length / 3,
  ]);

describe('layers', () => {
  it('are parted, merged, renamed and picked', async () => {
    expect(await layersOf({})).toEqual([
      ['a', 2],
      ['b', 2],
    ]);
    expect(await layersOf({ partitionLayers: false })).toEqual([['', 4]]);
    expect(await layersOf({ onlyLayers: ['b'] })).toEqual([['b', 2]]);
    expect(
      await layersOf({
        mapLayers: new Map([
          ['a', 'c'],
          ['b', 'c'],
        ]),
        onlyLayers: ['c'],
      }),
    ).toEqual([['c', 4]]);
  });

  it('must exist to be picked', async () => {
    await expect(load(YARD, 'a.dxf', { onlyLayers: ['Yrad'] })).rejects.toThrow(
      /only_layers names "Yrad".*Did you mean "Yard"/,
    );
  });
});

it('culls back faces of a closed surface, unless told', async () => {
  const culls = async (options) => (await load(TETRAHEDRON, 'a.obj', options))[0].cullBackface;
  expect(
    await Promise.all([{}, { cullBackface: true }, { partitionLayers: false }].map(culls)),
  ).toEqual([false, true, true]);
});

describe('2D shapes', () => {
  const ground = (x, y) => 50 + Math.sin(x / 9) + y / 10;

  it.each([
    [undefined, 10],
    [5, 5],
    [0.1, 3],
  ])('follow the terrain at an increment of %s', async (wrapIncrement, longest) => {
    const [body] = await load(YARD, 'a.dxf', { ground, wrapHeight: 2, wrapIncrement });
    for (const { x, y, z } of verticesOf(body.mesh)) expect(z).toBeCloseTo(ground(x, y) + 2, 9);
    const edges = trianglesOf(body.mesh).flatMap((corners) =>
      corners.map((a, at) => planDistance(a, corners[(at + 1) % 3])),
    );
    expect(Math.max(...edges)).toBeLessThanOrEqual(longest);
    expect(Math.max(...edges)).toBeGreaterThan(longest / 2);
  });

  it('become walls with no roof when extruded', async () => {
    const [body] = await load(YARD, 'a.dxf', { extrusion: 3 });
    expect([areaOf(body), ...heightsOf(body)]).toEqual([420, 100, 103]);
  });

  it('are an error where there is no ground', async () => {
    await expect(load(YARD, 'a.dxf', { ground: (x) => (x > 35 ? NaN : 1) })).rejects.toThrow(
      /"Yard" of a.dxf.*no ground near \(40.0 m/,
    );
  });
});

describe('KML', () => {
  const line = (mode, extra = '') =>
    `<Folder><name>${mode}</name><Placemark><LineString>${extra}<altitudeMode>${mode}</altitudeMode>` +
    '<coordinates>3,0,7 3,0.0001,7</coordinates></LineString></Placemark></Folder>';
  const modes = kml(
    ['absolute', 'relativeToGround', 'clampToGround'].map((mode) => line(mode)).join(''),
  );

  it('is projected, with heights by altitude mode', async () => {
    const bodies = await load(modes, 'a.kml', { wrapHeight: 1 });
    expect(bodies.map(heightsOf)).toEqual([
      [7, 7],
      [107, 107],
      [101, 101],
    ]);
    expect(bodies[0].linework[0].points[0]).toEqual({
      x: expect.closeTo(500_000, 6),
      y: expect.closeTo(0, 6),
      z: 7,
    });
  });

  it('can leave out relative heights', async () => {
    expect(
      (await load(modes, 'a.kml', { includeRelative: false })).map(({ layer }) => layer),
    ).toEqual(['absolute', 'clampToGround']);
  });

  it('extrudes to the ground', async () => {
    expect(
      (await load(kml(line('relativeToGround', '<extrude>1</extrude>')), 'a.kml')).map(heightsOf),
    ).toEqual([[100, 107]]);
  });
});

describe('OBJ', () => {
  it('takes 65,536 different vertices in a body, and no more', async () => {
    const points = (count) =>
      Array.from({ length: count }, (_, at) => `v ${at} 0 0\np -1\n`).join('');
    expect((await load(`${points(65_536)}v 0 0 0\np -1`, 'a.obj'))[0].vertexCount).toBe(65_536);
    await expect(load(points(65_537), 'a.obj')).rejects.toThrow(
      /a.obj has more than 65,536 different vertices/,
    );
  });

  it('is known by its content, in any encoding and line ending', async () => {
    const resaved = Buffer.from(`\ufeff${TETRAHEDRON.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(await load(resaved, 'shed')).toEqual(await load(TETRAHEDRON, 'a.obj'));
  });

  it.each([
    ['v 0 0 0\nf 1 2 3', /a.obj:2: There is no vertex "2"/],
    ['v 0 0 0\nf 1 1', /a.obj:2: "f" needs at least 3/],
    ['v 0,5 0 0', /a.obj:1: A vertex needs three numbers/],
    ['solid cube', /"solid" is not a statement/],
    ['v 0 0 0', /holds no faces/],
  ])('refuses %j', async (text, message) => {
    await expect(load(text, 'a.obj')).rejects.toThrow(message);
  });
});

describe.skipIf(!hasSharedData)('the public samples', () => {
  const outcomes = {
    '1.2-with-color.obj': [''],
    'box.obj': ['1'],
    'box_texture.obj': ['1'],
    'doc.kmz': /doc.kmz holds no faces, lines or points/,
    'extendeddata.dxf': ['0'],
    'kmlsamples.kml': [
      'Placemarks',
      'Highlighted Icon',
      'Paths',
      'Google Campus',
      'Extruded Polygon',
      'Absolute and Relative',
    ],
    'linestring.kml': ['LineString.kml'],
    'lwpolylines.dxf': ['0'],
    'model-macky.kmz': /holds a COLLADA model/,
    'multikml-doc.kmz': /holds no faces, lines or points/,
    'polygon.kml': ['Polygon.kml'],
    'polylines.dxf': ['LaserWeb'],
    'simpledata.kml': ['ExtendedData+SchemaData'],
    'threeDFaces.dxf': ['0'],
  };

  it('give the counts that Meshlab wrote in its header', async () => {
    const [body] = await load(readFileSync(sharedPath('data/bodies/1.2-with-color.obj')), 'a.obj');
    expect([body.vertexCount, body.mesh.triangles.length / 3]).toEqual([911, 1672]);
  });

  it('are all listed here', () => {
    expect(readdirSync(sharedPath('data/bodies')).sort()).toEqual(Object.keys(outcomes).sort());
  });

  it.each(Object.entries(outcomes))(
    '%s loads, or is refused with the cause',
    async (name, outcome) => {
      const loading = load(readFileSync(sharedPath('data/bodies', name)), name, { crs: 32610 });
      if (outcome instanceof RegExp) await expect(loading).rejects.toThrow(outcome);
      else expect((await loading).map(({ layer }) => layer)).toEqual(outcome);
    },
  );
});
