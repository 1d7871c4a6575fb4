import { describe, expect, it } from 'vitest';
import { codeOf, fromMetres, toMetres } from '../../../lib/geometry/crs/crs.ts';
import { resolveProjectCrs } from '../../../lib/geometry/crs/project-crs.ts';
import { resolveCrs } from '../../../lib/geometry/crs/resolve.ts';
import { lacksGdal, runGdal } from '../../support/gdal-tools.ts';

const US_FOOT = 1200 / 3937;

describe('resolveCrs', () => {
  it('splits a compound code, and gives plain JSON', async () => {
    const crs = await resolveCrs('EPSG:7415');
    expect(crs).toMatchObject({
      name: 'Amersfoort / RD New + NAP height',
      code: 7415,
      horizontalCode: 28992,
      verticalCode: 5709,
      kind: 'projected',
      metresPerUnit: 1,
      verticalDatum: 'Normaal Amsterdams Peil',
    });
    expect(JSON.parse(JSON.stringify(crs))).toEqual(crs);
  });

  it.each([
    [28992, 'EPSG:28992'],
    [' epsg: 28992 ', 'EPSG:28992'],
    ['EPSG 28992', 'EPSG:28992'],
    ['+init=epsg:28992', 'EPSG:28992'],
    ['urn:ogc:def:crs:EPSG::28992', 'EPSG:28992'],
    ['urn:ogc:def:crs:EPSG:6.6:28992', 'EPSG:28992'],
    ['http://www.opengis.net/def/crs/EPSG/0/28992', 'EPSG:28992'],
    ['urn:ogc:def:crs:OGC:1.3:CRS84', 'EPSG:4326'],
    ['urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::6360', 'EPSG:2263+6360'],
    ['EPSG:2263 + EPSG:6360', 'EPSG:2263+6360'],
    ['ESRI:102718', 'EPSG:2263'],
    ['EPSG:4979', 'EPSG:4326'],
  ])('reads %s', async (text, code) => {
    expect(codeOf(await resolveCrs(text))).toBe(code);
  });

  it.each([
    ['EPSG:2263', US_FOOT, US_FOOT],
    ['EPSG:2263+5703', US_FOOT, 1],
    ['EPSG:2994+6360', 0.3048, US_FOOT],
    ['EPSG:26915+6360', 1, US_FOOT],
    ['+proj=utm +zone=15 +datum=NAD83 +units=ft +vunits=us-ft', 0.3048, US_FOOT],
  ])('knows the units of %s', async (text, across, up) => {
    const crs = await resolveCrs(text);
    expect(toMetres(crs, { x: 1, y: 2, z: 1 })).toEqual({ x: across, y: 2 * across, z: up });
    expect(fromMetres(crs, { x: across, y: 0 })).toEqual({ x: 1, y: 0 });
  });

  it('takes a rounded survey foot for the exact one', async () => {
    const crs = await resolveCrs('+proj=utm +zone=15 +datum=NAD83 +vto_meter=0.3048006');
    expect(crs.metresPerVerticalUnit).toBe(US_FOOT);
  });

  it('believes the numbers of a WKT over its code', async () => {
    const { wkt } = await resolveCrs(26915);
    const inFeet = await resolveCrs(wkt.replace(/UNIT\["metre",1/, 'UNIT["foot",0.3048'));
    expect([inFeet.code, inFeet.metresPerUnit]).toEqual([undefined, 0.3048]);
    expect((await resolveCrs(wkt.replace('-93', '-92'))).code).toBeUndefined();
    expect((await resolveCrs(`${wkt}\0\0`)).code).toBe(26915);
  });

  it.each([
    ['EPSG:99999', /EPSG:99999 is not a known/],
    ['EPSG:5709', /gives heights only/],
    ['EPSG:28992+4326', /not a vertical system/],
    ['EPSG:7415+5709', /has heights already/],
    ['EPSG:28992+5715', /measures depth/],
    ['Dutch grid', /"Dutch grid" is not a CRS/],
    ['PROJCS["x",GEOGCS["y"', /cut short/],
    ['LOCAL_CS["Site",UNIT["metre",1]]', /"Site".*no place on a map/],
    ['A["x",'.repeat(100), /nested/],
    ['+proj=utm +zone=1 +units=cubit', /\+units=cubit/],
    ['+proj=utm +zone=1 +towgs84=1,2', /three or seven/],
  ])('refuses %s', async (text, message) => {
    await expect(resolveCrs(text)).rejects.toThrow(message);
  });
});

describe('resolveProjectCrs', () => {
  it.each([
    ['EPSG:4326', /in degrees.*UTM/],
    ['EPSG:3857', /stretches lengths.*UTM/],
    ['ESRI:102100', /stretches lengths/],
    ['+proj=merc +datum=WGS84', /stretches lengths/],
    ['+proj=tmrec +datum=WGS84', /not supported/],
  ])('refuses %s', async (text, message) => {
    await expect(resolveProjectCrs(text)).rejects.toThrow(message);
  });

  it.each([7415, 2263, 3001])('takes EPSG:%i', async (code) => {
    expect((await resolveProjectCrs(code)).code).toBe(code);
  });
});

describe.skipIf(lacksGdal)('against GDAL', () => {
  it.each(['wkt1', 'wkt2', 'wkt_esri'])('finds the codes and units in %s', async (dialect) => {
    const wktOf = (code) => runGdal('gdalsrsinfo', ['-o', dialect, code]);
    expect(await resolveCrs(wktOf('EPSG:7415'))).toMatchObject({
      code: 7415,
      horizontalCode: 28992,
    });
    expect(await resolveCrs(wktOf('EPSG:2994+6360'))).toMatchObject({
      horizontalCode: 2994,
      metresPerUnit: 0.3048,
      metresPerVerticalUnit: US_FOOT,
      verticalDatum: 'North American Vertical Datum 1988',
    });
  });

  it.each([7415, 2263])('writes WKT in which GDAL finds EPSG:%i', async (code) => {
    expect(runGdal('gdalsrsinfo', ['-o', 'epsg', (await resolveCrs(code)).wkt])).toBe(
      `EPSG:${code}`,
    );
  });
});
