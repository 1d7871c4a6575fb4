import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WGS84 } from '../../../lib/geometry/crs/crs.ts';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';
import {
  sameCrs,
  transformBetween,
  transformInto,
  transformOutOf,
} from '../../../lib/geometry/crs/transform.ts';
import { lacksGdal, runGdal } from '../../support/gdal-tools.ts';

const US_FOOT = 1200 / 3937;
const between = async (from, to) => transformBetween(await resolveCrs(from), await resolveCrs(to));

describe('transforms', () => {
  it("meets the Ordnance Survey's worked example", async () => {
    const point = { x: 1 + 43 / 60 + 4.5177 / 3600, y: 52 + 39 / 60 + 27.2531 / 3600, z: 0 };
    const { x, y } = (await between(4277, 27700)).apply(point);
    expect(Math.hypot(x - 651409.903, y - 313177.27)).toBeLessThan(0.002);
  });

  it('only scales between one grid in feet and in metres', async () => {
    const transform = await transformInto(
      await resolveCrs(32118),
      await resolveCrs('EPSG:2263+5703'),
    );
    expect(transform.scale).toEqual({ horizontal: US_FOOT, vertical: 1 });
    expect(transform.warnings).toEqual([]);
  });

  it("gives a file that is silent about heights the project's unit for them", async () => {
    const project = await resolveCrs('EPSG:2263+5703');
    expect((await transformInto(project, await resolveCrs(2263))).scale.vertical).toBe(1);
    expect((await transformInto(project, await resolveCrs('EPSG:2263+6360'))).scale.vertical).toBe(
      US_FOOT,
    );
  });

  it('goes from degrees to metres and back in a project in feet', async () => {
    const project = await resolveCrs(2263);
    const origin = { x: -74, y: 40 + 1 / 6, z: 7 };
    const inside = (await transformInto(project, WGS84)).apply(origin);
    expect(inside).toEqual({
      x: expect.closeTo(300_000, 3),
      y: expect.closeTo(0, 3),
      z: expect.closeTo(7, 9),
    });
    const back = (await transformOutOf(project, WGS84)).apply(inside);
    expect(back).toEqual({
      x: expect.closeTo(-74, 9),
      y: expect.closeTo(origin.y, 9),
      z: expect.closeTo(7, 9),
    });
  });

  it('gives a box that holds the image of every point', async () => {
    const transform = await between(4326, 32631);
    const image = transform.box({ minX: 1.1, minY: 50, minZ: 0, maxX: 5.5, maxY: 53, maxZ: 9 });
    const within = (min, max) =>
      fc.oneof(
        fc.constantFrom(min, max),
        fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000),
      );
    fc.assert(
      fc.property(within(1.1, 5.5), within(50, 53), (x, y) => {
        const point = transform.apply({ x, y, z: 0 });
        return (
          point.x >= image.minX &&
          point.x <= image.maxX &&
          point.y >= image.minY &&
          point.y <= image.maxY
        );
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('refuses a latitude beyond the pole', async () => {
    const transform = await between(4326, 28992);
    expect(() => transform.apply({ x: 52, y: 155_000, z: 0 })).toThrow(/longitude comes first/);
  });

  it.each([
    ['7415', '28992', true],
    ['32631', '+proj=utm +zone=31 +datum=WGS84', true],
    ['26915', '+proj=tmerc +lon_0=-93 +k=0.9996 +x_0=500000 +ellps=GRS80', true],
    ['32631', '32632', false],
    ['2263', '32118', false],
    ['26715', '26915', false],
    ['4326', '32631', false],
  ])('takes %s and %s for the same: %s', async (a, b, same) => {
    expect(await sameCrs(await resolveCrs(a), await resolveCrs(b))).toBe(same);
  });

  it.each([
    ['7415', '28992+3855', /Normaal Amsterdams Peil.*EGM2008/],
    ['4979', '7415', /above the ellipsoid/],
    ['27700', '4326', /needs the grid OSTN15.*about 2 m/],
    ['26715', '26915', /needs the grid/],
    ['28355', '7855', /GDA94 to GDA2020 is approximate/],
    ['+proj=utm +zone=31 +ellps=intl', '4326', /not known, so none is made/],
  ])('warns from %s to %s', async (from, to, message) => {
    expect((await between(from, to)).warnings).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ['4326', '7415'],
    ['2263+6360', '26918+5703'],
    ['4326', '2154'],
  ])('is silent from %s to %s', async (from, to) => {
    expect((await between(from, to)).warnings).toEqual([]);
  });
});

describe.skipIf(lacksGdal)('against GDAL', () => {
  const unnamed = (wkt) =>
    wkt.replace(/(PROJCR?S\[")[^"]*/, '$1mine').replace(/,ID\["EPSG",\d+\]\]$/, ']');

  // One for each method, and for feet, grads, another meridian, and axes that face south.
  it.each([
    [28992, 4326, 4.9, 52.4],
    [2263, 4269, -73.9, 40.7],
    [27700, 4277, -3.2, 55.9],
    [2056, 4150, 8.5, 47.4],
    [3078, 4269, -85, 44],
    [2048, 4148, 18.5, -33.9],
    [27572, 4275, 4.8, 45.7],
    [5070, 4269, -100, 40],
    [3857, 4326, 4.9, 52.4],
  ])(
    'projects to EPSG:%i within a millimetre, by code or by nameless WKT',
    async (code, from, x, y) => {
      const [east, north] = runGdal(
        'gdaltransform',
        ['-s_srs', `EPSG:${from}`, '-t_srs', `EPSG:${code}`],
        `${x} ${y}`,
      )
        .split(' ')
        .map(Number);
      const wkts = ['wkt2', 'wkt_esri'].map((dialect) =>
        unnamed(runGdal('gdalsrsinfo', ['--single-line', '-o', dialect, `EPSG:${code}`])),
      );
      for (const definition of [code, ...wkts]) {
        const point = (await between(from, definition)).apply({ x, y, z: 0 });
        expect(Math.hypot(point.x - east, point.y - north), String(definition)).toBeLessThan(0.001);
        const back = (await between(definition, from)).apply({ x: east, y: north, z: 0 });
        expect(Math.hypot(back.x - x, back.y - y)).toBeLessThan(2e-8);
      }
    },
  );
});
