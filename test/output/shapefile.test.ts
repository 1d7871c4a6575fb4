import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { fieldNames } from '../../lib/output/shapefile/dbf.ts';
import { writeShapefile } from '../../lib/output/shapefile/rows.ts';
import { openZip } from '../../lib/zip.ts';
import { lacksGdal } from '../support/gdal-tools.ts';
import { bytesOf, EVERY_TYPE, featuresOf, fileOf, layerOf, point, rowsOf } from './layers.ts';
import { SHAPES, summaryOf, TYPED_ROWS } from './layers.ts';

describe.skipIf(lacksGdal)('GDAL reads', () => {
  test('the types, count, heights and values', async () => {
    const path = await fileOf('shapefile', await layerOf(EVERY_TYPE), TYPED_ROWS);
    expect(summaryOf(path)).toContain('Geometry: 3D Point\nFeature Count: 3');
    expect(summaryOf(path)).toContain('day: Date');
    const [empty, full] = featuresOf(path);
    expect(Object.values(empty.properties).filter((value) => value !== null)).toEqual(['a']);
    expect(full.geometry).toEqual(point(155001, 463000, 11.5));
    expect(full.properties).toMatchObject({
      id: 'Ørsted "7", 線',
      count: 2 ** 53 - 1,
      gap: -1.25,
      clear: expect.toBeOneOf(['T', true]),
      day: '2024-02-29',
      seen: '2026-12-21T10:30:00+01:00',
    });
  });

  test('numbers of any size', async () => {
    const numbers = [1e21, -1.5e300, 1e-7, -0.0000012345678901234567, 123456789012.125];
    const rows = numbers.map((value) => ({ values: [value, 'end'] }));
    const path = await fileOf('shapefile', await layerOf({ n: 'number', t: 'text' }), rows);
    expect(featuresOf(path).map(({ properties }) => properties)).toEqual(
      numbers.map((n) => ({ n, t: 'end' })),
    );
  });

  test('long text cut between characters, with a mark', async () => {
    const rows = ['é'.repeat(127), 'é'.repeat(128)].map((text) => ({ values: [text] }));
    const features = featuresOf(await fileOf('shapefile', await layerOf(), rows));
    expect(features.map(({ properties }) => properties.id)).toEqual([
      'é'.repeat(127),
      `${'é'.repeat(125)}...`,
    ]);
  });

  test('a layer for each kind of geometry, with no row lost', async () => {
    const { point: one, points, line, lines, polygon, polygons, collection } = SHAPES;
    const reversed = { ...polygon, coordinates: polygon.coordinates.map((r) => r.toReversed()) };
    const rows = rowsOf([null, line, lines, one, points, reversed, polygons, collection]);
    const path = await fileOf('shapefile', await layerOf(), rows);
    const read = (kind) =>
      Object.fromEntries(
        featuresOf(path, `report_${kind}`).map((f) => [f.properties.id, f.geometry]),
      );
    const many = ({ coordinates }) => ({ type: 'MultiPoint', coordinates: [coordinates] });
    expect(read('lines')).toEqual({ 0: null, 1: line, 2: lines, 7: collection.geometries[1] });
    expect(read('points')).toEqual({ 3: many(one), 4: points, 7: many(collection.geometries[0]) });
    expect(read('polygons')).toEqual({ 5: polygon, 6: polygons });
  });

  test('the last of many rows', async () => {
    const rows = rowsOf(Array.from({ length: 20_000 }, (_, at) => point(at, 2 * at, 1)));
    const path = await fileOf('shapefile', await layerOf(), rows);
    expect(featuresOf(path, '-fid', '19999')).toMatchObject([
      { properties: { id: '19999' }, geometry: point(19999, 39998, 1) },
    ]);
  });
});

test('short names stay unique, and a name that fits is kept', () => {
  const names = [
    'clearance_hot',
    'clearance_cold',
    'Clearance_',
    'höhe (m)',
    '線',
    '点',
    'id',
    'ID',
  ];
  expect(fieldNames(names.map((name) => ({ name })))).toEqual(
    'clearanc_1 clearanc_2 Clearance_ hohe_m_ _ __1 id ID_1'.split(' '),
  );
});

test('the zip says which column each field holds', async () => {
  const zip = await bytesOf('shapefile', await layerOf({ worst_clearance: 'number' }), []);
  const entries = await openZip(zip, 'report.shp.zip');
  expect(entries.map(({ name }) => name)).toEqual(
    ['shp', 'shx', 'dbf', 'prj', 'cpg', 'fields.csv'].map((ending) => `report.${ending}`),
  );
  expect(String(Buffer.from(entries.at(-1).read()))).toBe(
    'field,column\nworst_clea,worst_clearance\n',
  );
});

test.each([
  ['shapes', { values: ['a'], geometry: SHAPES.polygon }],
  ['attributes', { values: ['a'.repeat(200)], geometry: null }],
])('endless %s are refused as soon as they pass the limit', async (_, row) => {
  function* endless() {
    for (;;) yield row;
  }
  const writing = writeShapefile(await layerOf(), endless(), { fileBytes: 10_000 });
  await expect(buffer(writing)).rejects.toThrow(/report does not fit in a Shapefile.*2 GB/);
});

test('too many columns, or too large a zip, are refused', async () => {
  const columns = Object.fromEntries(Array.from({ length: 256 }, (_, at) => [`c${at}`, 'text']));
  await expect(bytesOf('shapefile', await layerOf(columns), [])).rejects.toThrow('256 columns');
  await expect(buffer(writeShapefile(await layerOf(), [], { zipBytes: 99 }))).rejects.toThrow(
    '4 GB',
  );
});
