import { describe, expect, it } from 'vitest';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';
import { transformBetween } from '../../../lib/geometry/crs/transform.ts';

const between = async (from, to) => transformBetween(await resolveCrs(from), await resolveCrs(to));

describe('a code that could put data in the wrong place', () => {
  it.each([
    [3408, /withdrawn.*EPSG:6931/],
    [5572, /withdrawn.*EPSG:6383/],
    [5580, /withdrawn.*EPSG:6384/],
    [8044, /counts south and west/],
  ])('is refused: %i', async (code, message) => {
    await expect(resolveCrs(code)).rejects.toThrow(message);
  });

  it('yields to the numbers of a WKT that carries it', async () => {
    const wkt =
      'PROJCS["UCS-2000 / 3-degree Gauss-Kruger zone 9",GEOGCS["UCS-2000",DATUM["Ukraine_2000",' +
      'SPHEROID["Krassowsky 1940",6378245,298.3]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],' +
      'AUTHORITY["EPSG","5561"]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],' +
      'PARAMETER["central_meridian",27],PARAMETER["scale_factor",1],PARAMETER["false_easting",9500000],' +
      'PARAMETER["false_northing",0],UNIT["metre",1],AUTHORITY["EPSG","5572"]]';
    expect((await resolveCrs(wkt)).code).toBeUndefined();
    expect((await between(5561, wkt)).apply({ x: 27, y: 49, z: 0 }).x).toBeCloseTo(9_500_000, 3);
  });

  it('warns where its datum shift was measured for only a corner of its area', async () => {
    expect((await between(2401, 4326)).warnings).toEqual([
      expect.stringMatching(/Beijing 1954.*an unknown distance/),
    ]);
  });
});
