import { describe, expect, test } from 'vitest';
import { OUTPUT_FORMATS } from '../../lib/output/formats.ts';
import { lacksGdal, runGdal } from '../support/gdal-tools.ts';
import { bytesOf, EVERY_TYPE, featuresOf, fileOf, layerOf, point } from './layers.ts';
import { rowsOf, summaryOf, TYPED_ROWS } from './layers.ts';

describe.each(Object.keys(OUTPUT_FORMATS))('%s', (format) => {
  test('gives the same bytes for the same rows, however they arrive', async () => {
    const layer = await layerOf(EVERY_TYPE);
    async function* slowly() {
      yield* TYPED_ROWS;
    }
    expect(await bytesOf(format, layer, slowly())).toEqual(
      await bytesOf(format, layer, TYPED_ROWS),
    );
  });

  test.each([
    ['integer', 1.5],
    ['number', '1'],
    ['date', '2023-02-30'],
    ['datetime', '2023-02-03T10:00:00'],
    ['json', '{'],
  ])('names the row and column where a %s is %j', async (type, value) => {
    const layer = await layerOf({ id: 'text', odd: type });
    await expect(bytesOf(format, layer, [{ values: ['S7', value] }])).rejects.toThrow(
      `row 1 (S7) of report: column "odd" is of type ${type}`,
    );
  });

  if (format === 'csv') return;
  test('refuses a position that is not a number', async () => {
    await expect(bytesOf(format, await layerOf(), rowsOf([point(1, NaN, 3)]))).rejects.toThrow(
      'its geometry has the position (1, NaN, 3)',
    );
  });
});

describe.skipIf(lacksGdal).each(['fgb', 'shapefile', 'geojson'])('GDAL reads %s', (format) => {
  test('with no rows', async () => {
    const path = await fileOf(format, await layerOf(EVERY_TYPE), []);
    expect(featuresOf(path)).toEqual([]);
    if (format !== 'geojson') expect(summaryOf(path)).toContain('gap: Real');
  });

  test.each([[[null, null]], [[null, point(155000, 463000, 1), null]]])(
    'with every row of %j',
    async (geometries) => {
      const features = featuresOf(await fileOf(format, await layerOf(), rowsOf(geometries)));
      const found = features.map(({ properties, geometry }) => [properties.id, !!geometry]);
      expect(found.sort()).toEqual(geometries.map((geometry, at) => [String(at), !!geometry]));
    },
  );
});

describe.skipIf(lacksGdal).each(['fgb', 'shapefile'])('GDAL finds in %s', (format) => {
  test('the declared type of a column that is always empty', async () => {
    const path = await fileOf(format, await layerOf(EVERY_TYPE), TYPED_ROWS.slice(0, 1));
    expect(summaryOf(path)).toMatch(/count: Integer64.*\ngap: Real/);
    expect(featuresOf(path)[0].properties.gap ?? null).toBeNull();
  });

  test.each([
    ['EPSG:2263', [3937, 7874, 39.37]],
    ['EPSG:2263+5703', [3937, 7874, 12]],
    ['EPSG:26918+6360', [1200, 2400, 39.37]],
  ])('the units of %s', async (crs, expected) => {
    const path = await fileOf(
      format,
      await layerOf(undefined, crs),
      rowsOf([point(1200, 2400, 12)]),
    );
    expect(featuresOf(path)[0].geometry.coordinates).toEqual(
      expected.map((v) => expect.closeTo(v, 6)),
    );
  });

  const asProj = (source) => runGdal('gdalsrsinfo', ['--single-line', '-o', 'proj4', source]);
  const essentials = (source) =>
    asProj(source).replace(/ \+(towgs84|geoid\w+|no_defs|wktext)\S*/g, '');

  test.each([
    'EPSG:28992',
    'EPSG:7415',
    'EPSG:2263',
    'EPSG:2263+5703',
    'EPSG:26918+6360',
    '+proj=tmerc +lat_0=10 +lon_0=20 +k=0.9999 +x_0=500 +y_0=0 +ellps=GRS80 +units=ft',
  ])('the CRS %s', async (crs) => {
    const path = await fileOf(format, await layerOf(undefined, crs), rowsOf([point(1, 2, 3)]));
    expect(essentials(path)).toBe(essentials(crs));
  });

  test('a CRS that was given as WKT 2', async () => {
    const wkt = runGdal('gdalsrsinfo', ['-o', 'wkt2', 'EPSG:25832']);
    const path = await fileOf(format, await layerOf(undefined, wkt), rowsOf([point(1, 2, 3)]));
    expect(summaryOf(path)).toContain('ID["EPSG",25832]');
  });
});
