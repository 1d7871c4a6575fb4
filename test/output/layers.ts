import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { OUTPUT_FORMATS } from '../../lib/output/formats.ts';
import { runGdal } from '../support/gdal-tools.ts';
import { scratchFolder } from '../support/scratch.ts';

/** `columns` maps names to types. */
export async function layerOf(columns = { id: 'text' }, crs = 'EPSG:28992') {
  return {
    name: 'report',
    crs: await resolveCrs(crs),
    columns: Object.entries(columns).map(([name, type]) => ({ name, type })),
  };
}

export const bytesOf = (format, layer, rows) => buffer(OUTPUT_FORMATS[format].write(layer, rows));

export async function fileOf(format, layer, rows) {
  return saved(OUTPUT_FORMATS[format].extension, await bytesOf(format, layer, rows));
}

export function saved(extension, bytes) {
  const path = join(scratchFolder(), `report.${extension}`);
  writeFileSync(path, bytes);
  return path;
}

export const summaryOf = (path) => runGdal('ogrinfo', ['-ro', '-so', '-al', path]);

/** As GDAL reads them, in the file's own coordinates. */
export const featuresOf = (path, ...options) =>
  JSON.parse(runGdal('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path, ...options])).features;

export const point = (...coordinates) => ({ type: 'Point', coordinates });

/** A row for each geometry, with its place in the list as its id. */
export const rowsOf = (geometries) =>
  geometries.map((geometry, at) => ({ values: [String(at)], geometry }));

export const EVERY_TYPE = {
  id: 'text',
  count: 'integer',
  gap: 'number',
  clear: 'boolean',
  day: 'date',
  seen: 'datetime',
  detail: 'json',
};

export const TYPED_ROWS = [
  ['a', null, NaN, null, null, null, null],
  ['Ørsted "7", 線', 2 ** 53 - 1, -1.25, true, '2024-02-29', '2026-12-21T10:30:00+01:00', '[1,2]'],
  ['c', -3, 2, false, '1969-07-20', '1969-07-20T20:17:40.500Z', '{"a":1}'],
].map((values, at) => ({ values, geometry: point(155000 + at, 463000, 10.5 + at) }));

const line = (x) => [
  [x, 0, 1],
  [x + 5, 7, 2.5],
];

/** Clockwise, as a Shapefile has an outside. */
const square = (x, y, size) =>
  [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
    [0, 0],
  ].map(([east, north]) => [x + east * size, y + north * size, 3 + east]);

export const SHAPES = {
  point: point(1, 2, 3),
  points: { type: 'MultiPoint', coordinates: line(10) },
  line: { type: 'LineString', coordinates: line(20) },
  lines: { type: 'MultiLineString', coordinates: [line(30), line(40)] },
  polygon: { type: 'Polygon', coordinates: [square(50, 0, 9), square(52, 2, 2).toReversed()] },
  polygons: { type: 'MultiPolygon', coordinates: [[square(60, 0, 2)], [square(70, 0, 2)]] },
  collection: {
    type: 'GeometryCollection',
    geometries: [point(80, 1, 2), { type: 'LineString', coordinates: line(90) }],
  },
};
