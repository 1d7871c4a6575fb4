// Rewrites scripts/data/datum-shifts.csv from PROJ's copy of the EPSG dataset. Needs sqlite3.
// Usage: node scripts/update-datum-shifts.js PATH/TO/proj.db
//
// epsg-index lists rotations without their unit or sign convention, which puts the Dutch grid
// 170 m out. PROJ's database has both.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const [database] = process.argv.slice(2);
if (!database) throw new Error('Give the path of proj.db.');

const query = (sql) => JSON.parse(execFileSync('sqlite3', ['-json', database, sql]).toString());

const operationsIn = (table, columns) =>
  query(`
    SELECT o.code, source_crs_code AS datum, accuracy, west_lon, south_lat, east_lon, north_lat, ${columns}
    FROM ${table} o
    JOIN usage u ON object_table_name = '${table}' AND object_auth_name = 'EPSG' AND object_code = o.code
    JOIN extent e ON e.auth_name = extent_auth_name AND e.code = extent_code
    WHERE o.auth_name = 'EPSG' AND NOT o.deprecated AND target_crs_code = 4326
      AND o.code NOT IN (SELECT superseded_code FROM supersession WHERE same_source_target_crs
        AND superseded_table_name = '${table}' AND replacement_table_name = '${table}')
    ORDER BY datum, length(o.name), o.name`);

const factor = (column) =>
  `(SELECT conv_factor FROM unit_of_measure WHERE auth_name = 'EPSG' AND code = ${column}_uom_code)`;
const helmerts = operationsIn(
  'helmert_transformation',
  `method_code, tx, ty, tz, rx, ry, rz, scale_difference, ${factor('translation')} AS metres,
   ${factor('rotation')} AS radians, ${factor('scale_difference')} AS ratio`,
);

const [TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME] = [9603, 9606, 9607];
const ARC_SECOND = Math.PI / 180 / 3600;

/** In metres, arc seconds of the position vector and parts per million, as +towgs84 has them. */
function parametersOf({ method_code: method, metres, radians, ratio, ...row }) {
  const shift = [row.tx, row.ty, row.tz].map((value) => value * metres);
  if (method === TRANSLATION) return shift;
  const turn = (method === COORDINATE_FRAME ? -radians : radians) / ARC_SECOND;
  const rotation = [row.rx, row.ry, row.rz].map((value) => value * turn);
  return [...shift, ...rotation, row.scale_difference * ratio * 1e6];
}

const line = (row, toWgs84, grid) =>
  [
    row.datum,
    row.code,
    row.accuracy,
    row.west_lon,
    row.south_lat,
    row.east_lon,
    row.north_lat,
    toWgs84,
    grid,
  ].join(',');

const [{ value: version }] = query(`SELECT value FROM metadata WHERE key = 'EPSG.VERSION'`);
const lines = [
  `# From the EPSG Geodetic Parameter Dataset ${version}, (c) IOGP, under its terms of use (epsg.org).`,
  'datum,operation,accuracy,west,south,east,north,to_wgs84,grid',
  ...helmerts
    .filter((row) => [TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME].includes(row.method_code))
    .map((row) =>
      line(
        row,
        parametersOf(row)
          .map((value) => +value.toFixed(7))
          .join(' '),
        '',
      ),
    ),
  ...operationsIn('grid_transformation', 'grid_name').map((row) => line(row, '', row.grid_name)),
];
writeFileSync(join(import.meta.dirname, 'data/datum-shifts.csv'), `${lines.join('\n')}\n`);
