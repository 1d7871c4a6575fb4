import fc from 'fast-check';
import { ByteBuffer } from 'flatbuffers';
import { Header } from 'flatgeobuf/lib/mjs/flat-geobuf.js';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { writePointsFlatGeobuf } from '../../lib/output/flatgeobuf/points.ts';
import { decodePointPart, encodePointPart } from '../../lib/output/point-parts.ts';
import { lacksGdal } from '../support/gdal-tools.ts';
import { EVERY_TYPE, featuresOf, fileOf, layerOf, point, rowsOf, saved } from './layers.ts';
import { SHAPES, summaryOf, TYPED_ROWS } from './layers.ts';

const byId = (a, b) => a.properties.id.localeCompare(b.properties.id);

const groupOf = (id, ...points) => ({
  id,
  label: `near ${id}`,
  x: Float64Array.from(points, ([x]) => x),
  y: Float64Array.from(points, ([, y]) => y),
  z: Float64Array.from(points, ([, , z]) => z),
  classification: Uint8Array.from(points, ([, , , code]) => code),
});
const GROUPS = [
  groupOf('a', [1, 2, 3, 5], [4, 5, 6, 200]),
  groupOf('b'),
  groupOf('é', [1, 2, 3, 2]),
];

describe.skipIf(lacksGdal)('GDAL reads', () => {
  test('the types, count, heights and values', async () => {
    const path = await fileOf('fgb', await layerOf(EVERY_TYPE), TYPED_ROWS);
    const summary = summaryOf(path);
    expect(summary).toContain('Geometry: 3D Point\nFeature Count: 3');
    expect(summary).toContain('ID["EPSG",28992]');
    expect(summary).toMatch(/clear: Integer\(Boolean\).*\nday: DateTime.*\nseen: DateTime/);
    expect(featuresOf(path).sort(byId).at(-1)).toMatchObject({
      geometry: point(155001, 463000, 11.5),
      properties: {
        id: 'Ørsted "7", 線',
        count: 2 ** 53 - 1,
        gap: -1.25,
        clear: true,
        day: expect.stringMatching(/^2024-02-29/),
        seen: '2026-12-21T10:30:00+01:00',
      },
    });
  });

  test('every kind of geometry', async () => {
    const shapes = Object.values(SHAPES);
    const features = featuresOf(await fileOf('fgb', await layerOf(), rowsOf(shapes)));
    expect(features.sort(byId).map(({ geometry }) => geometry)).toEqual(shapes);
  });

  test.each([1, 16, 17, 257, 5000])('through the index of %i points', async (count) => {
    const metres = fc.noBias(fc.integer({ min: 0, max: 1000 }));
    const places = [
      [350, 650],
      ...fc.sample(fc.tuple(metres, metres), { seed: count, numRuns: count }),
    ];
    places.length = count;
    const rows = rowsOf([...places.map(([x, y]) => point(x, y, 0)), ...(count > 17 ? [null] : [])]);
    const path = await fileOf('fgb', await layerOf(), rows);
    const header = Header.getSizePrefixedRootAsHeader(
      new ByteBuffer(readFileSync(path).subarray(8)),
    );
    expect(header.indexNodeSize()).toBe(16);
    const found = featuresOf(path, '-spat', '199.5', '499.5', '400.5', '900.5');
    const inside = places.flatMap(([x, y], at) =>
      x >= 200 && x <= 400 && y >= 500 && y <= 900 ? [String(at)] : [],
    );
    expect(found.map(({ properties }) => properties.id).sort()).toEqual(inside.sort());
  });

  test('selected points with their object, label and class', async () => {
    const path = saved('fgb', await buffer(writePointsFlatGeobuf(await layerOf(), GROUPS)));
    const found = featuresOf(path).map(({ properties, geometry }) => [
      ...Object.values(properties),
      ...geometry.coordinates,
    ]);
    expect(found.sort()).toEqual([
      ['a', 'near a', 200, 4, 5, 6],
      ['a', 'near a', 5, 1, 2, 3],
      ['é', 'near é', 2, 1, 2, 3],
    ]);
  });
});

test('a file of selected points does not depend on the order of its groups', async () => {
  const layer = await layerOf();
  const write = (groups) => buffer(writePointsFlatGeobuf(layer, groups));
  expect(await write(GROUPS.toReversed())).toEqual(await write(GROUPS));
});

test('a part of a selection is read back whole, or refused', () => {
  const part = encodePointPart(GROUPS);
  expect(decodePointPart(Buffer.concat([Buffer.of(0), part]).subarray(1))).toEqual(GROUPS);
  for (let length = 0; length < part.length; length++) {
    expect(() => decodePointPart(part.subarray(0, length), 'Part 7')).toThrow('Part 7 is damaged');
  }
});
