import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readKml } from '../../../lib/geometry/bodies/kml.ts';
import { lacksGdal, runGdal } from '../../support/gdal-tools.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { kml } from './load.ts';

const read = (content) => readKml(Buffer.from(content), 'a.kml');
const point = (name, coordinates = '4,52') =>
  `<Placemark><name>${name}</name><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;

it('reads names, folders, extended data and geometry', async () => {
  const features = await read(
    kml(`<Document><name>Net</name><Folder><Placemark id="s1"><name><![CDATA[A & B]]></name>
      <ExtendedData><Data name="__proto__"><value> 007 </value></Data>
      <SchemaData><SimpleData name="kV">11</SimpleData></SchemaData></ExtendedData>
      <MultiGeometry><LineString><extrude>1</extrude><gx:altitudeMode>relativeToSeaFloor</gx:altitudeMode>
      <coordinates> 4, 52, 1\n\t5,53,2 </coordinates></LineString>
      <Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 0,1</coordinates></LinearRing></outerBoundaryIs></Polygon>
      </MultiGeometry></Placemark><name>Spans</name></Folder></Document>`),
  );
  expect(features).toMatchObject([{ name: 'A & B', id: 's1', line: 3, folders: ['Net', 'Spans'] }]);
  expect(Object.entries(features[0].properties)).toEqual([
    ['__proto__', '007'],
    ['kV', '11'],
  ]);
  expect(features[0].parts).toEqual([
    {
      geometry: {
        type: 'LineString',
        coordinates: [
          [4, 52, 1],
          [5, 53, 2],
        ],
      },
      altitude: 'relative',
      extruded: true,
    },
    {
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [0, 0],
            [1, 0],
            [0, 1],
            [0, 0],
          ],
        ],
      },
      altitude: 'ground',
      extruded: false,
    },
  ]);
});

it.each([
  ['a byte-order mark', `\ufeff${kml(point('é'))}`],
  ['UTF-16', Buffer.from(`\ufeff${kml(point('é'))}`, 'utf16le')],
  ['a declared code page', Buffer.from(kml(point('é')).replace('UTF-8', 'ISO-8859-1'), 'latin1')],
  ['a blank first line', `\r\n${kml(point('é'))}`],
])('reads a file with %s', async (_, content) => {
  expect((await read(content))[0].name).toBe('é');
});

it('follows links within a KMZ once, and reports those that leave it', async () => {
  const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
  const files = {
    'sub/b.kml': point('b') + link('../doc.kml'),
    'doc.kml': link('sub/b.kml') + link('elsewhere.kml'),
  };
  const kmz = zipSync(
    Object.fromEntries(Object.entries(files).map(([name, body]) => [name, strToU8(kml(body))])),
  );
  expect((await read(kmz)).map(({ name, unread }) => name ?? unread)).toEqual([
    'a link to another file',
    'b',
  ]);
});

it.each([
  [kml(point('a', '155000,463000')), /a.kml:3: "155000,463000" is not longitude,latitude/],
  [kml(point('a', '4,5,52,3')), /is not longitude/],
  [
    kml('<Placemark><LineString><coordinates>4,52</coordinates></LineString></Placemark>'),
    /at least 2 coordinates/,
  ],
  [kml(point('a')).slice(0, -20), /a.kml:3: This is not well-formed XML/],
  [`<!DOCTYPE kml [<!ENTITY a "aaaa">]><kml>${point('&a;')}</kml>`, /undefined entity/],
  ['<Folder>'.repeat(200), /more than 100 deep/],
  ['<html></html>', /not KML/],
  [zipSync({ 'a.txt': strToU8('a') }), /holds no .kml/],
])('refuses broken file %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

describe.skipIf(lacksGdal)('against GDAL', () => {
  it('reads the KMZ that GDAL writes', async () => {
    const path = join(scratchFolder(), 'a.kmz');
    const geometry = {
      type: 'LineString',
      coordinates: [
        [4.5, 52.25, 3],
        [4.75, 52.5, 4],
      ],
    };
    runGdal('ogr2ogr', [
      '-f',
      'LIBKML',
      path,
      JSON.stringify({ type: 'Feature', properties: { owner: 'x' }, geometry }),
    ]);
    expect(await read(readFileSync(path))).toMatchObject([
      { properties: { owner: 'x' }, parts: [{ geometry }] },
    ]);
  });
});
