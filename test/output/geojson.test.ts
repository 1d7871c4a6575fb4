import { describe, expect, test } from 'vitest';
import { lacksGdal, runGdal } from '../support/gdal-tools.ts';
import { bytesOf, EVERY_TYPE, featuresOf, fileOf, layerOf, point, rowsOf } from './layers.ts';
import { SHAPES, summaryOf, TYPED_ROWS } from './layers.ts';

describe.skipIf(lacksGdal)('GDAL', () => {
  test('reads the types, even where every number is whole', async () => {
    const path = await fileOf('geojson', await layerOf(EVERY_TYPE), TYPED_ROWS.slice(2));
    expect(summaryOf(path)).toMatch(/count: Integer.*\ngap: Real.*\nclear: Integer\(Boolean\)/);
    expect(featuresOf(path)[0].properties).toMatchObject({ gap: 2, detail: { a: 1 } });
  });

  test.each([
    ['EPSG:25832', 1, [512345, 5412345]],
    ['EPSG:2263', 1200 / 3937, [987654, 212345]],
  ])(
    'puts a point of %s in the same place, with its height in metres',
    async (crs, unit, [x, y]) => {
      const rows = rowsOf([point(x * unit, y * unit, 12)]);
      const [{ geometry }] = featuresOf(
        await fileOf('geojson', await layerOf(undefined, crs), rows),
      );
      const options = ['-s_srs', crs, '-t_srs', 'EPSG:4326', '-output_xy'];
      const expected = runGdal('gdaltransform', options, `${x} ${y}\n`).split(' ').map(Number);
      // Datum shifts differ by a metre or so.
      expect(geometry.coordinates).toEqual([...expected.map((v) => expect.closeTo(v, 4)), 12]);
    },
  );
});

test('outsides turn anticlockwise and holes clockwise', async () => {
  const json = JSON.parse(await bytesOf('geojson', await layerOf(), rowsOf([SHAPES.polygon])));
  const turnOf = ([[ax, ay], [bx, by], [cx, cy]]) =>
    Math.sign((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
  expect(json.features[0].geometry.coordinates.map(turnOf)).toEqual([1, -1]);
});
