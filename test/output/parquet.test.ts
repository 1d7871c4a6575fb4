import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, describe, expect, test } from 'vitest';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { projJsonOf } from '../../lib/output/parquet/projjson.ts';
import { writeGeoParquet } from '../../lib/output/parquet/rows.ts';
import { lacksGdal, runGdal } from '../support/gdal-tools.ts';
import { EVERY_TYPE, fileOf, layerOf, point, rowsOf, SHAPES, TYPED_ROWS } from './layers.ts';

const duckdb = await DuckDBInstance.create(':memory:', {
  autoinstall_known_extensions: 'false',
  autoload_known_extensions: 'false',
  threads: '1',
});
const connection = await duckdb.connect();
afterAll(() => {
  connection.closeSync();
  duckdb.closeSync();
});

const select = async (sql, path) => (await connection.runAndReadAll(sql, [path])).getRowsJson();

const typesIn = async (path) =>
  (await select('DESCRIBE FROM read_parquet($1)', path)).map(([, type]) =>
    type.replace(/\(.*/s, ''),
  );

async function geoIn(path) {
  const sql = "SELECT decode(value) FROM parquet_kv_metadata($1) WHERE key = 'geo'";
  return JSON.parse((await select(sql, path))[0][0]);
}

describe('DuckDB reads', () => {
  test.each([0, 1, 3])('the declared types from %i rows', async (count) => {
    const path = await fileOf('parquet', await layerOf(EVERY_TYPE), TYPED_ROWS.slice(0, count));
    expect((await typesIn(path)).join()).toBe(
      'VARCHAR,BIGINT,DOUBLE,BOOLEAN,DATE,TIMESTAMP WITH TIME ZONE,VARCHAR,GEOMETRY',
    );
    expect(await select('SELECT count(*)::INT FROM read_parquet($1)', path)).toEqual([[count]]);
  });

  test('the values', async () => {
    const path = await fileOf('parquet', await layerOf(EVERY_TYPE), TYPED_ROWS);
    const sql = 'SELECT id, count, gap, clear, day, epoch_ms(seen), detail FROM read_parquet($1)';
    expect(await select(sql, path)).toEqual([
      ['a', null, null, null, null, null, null],
      ['Ørsted "7", 線', '9007199254740991', -1.25, true, '2024-02-29', '1797845400000', '[1,2]'],
      ['c', '-3', 2, false, '1969-07-20', '-14182939500', '{"a":1}'],
    ]);
  });

  test('every kind of geometry, with heights', async () => {
    const path = await fileOf('parquet', await layerOf(), rowsOf([...Object.values(SHAPES), null]));
    expect((await select('SELECT geometry::TEXT FROM read_parquet($1)', path)).flat()).toEqual([
      'POINT Z (1 2 3)',
      'MULTIPOINT Z (10 0 1, 15 7 2.5)',
      'LINESTRING Z (20 0 1, 25 7 2.5)',
      'MULTILINESTRING Z ((30 0 1, 35 7 2.5), (40 0 1, 45 7 2.5))',
      'POLYGON Z ((50 0 3, 50 9 3, 59 9 4, 59 0 4, 50 0 3), (52 2 3, 54 2 4, 54 4 4, 52 4 3, 52 2 3))',
      'MULTIPOLYGON Z (((60 0 3, 60 2 3, 62 2 4, 62 0 4, 60 0 3)), ((70 0 3, 70 2 3, 72 2 4, 72 0 4, 70 0 3)))',
      'GEOMETRYCOLLECTION Z (POINT Z (80 1 2), LINESTRING Z (90 0 1, 95 7 2.5))',
      null,
    ]);
  });

  test('several row groups, and filters them by their statistics', async () => {
    const rows = Array.from({ length: 60_000 }, (_, at) => ({
      values: [`a long shared beginning ${at}`, at % 3 ? at : null, at % 7 === 0],
      geometry: at % 100 ? null : point(at, 1, 2),
    }));
    const layer = await layerOf({ id: 'text', n: 'number', seventh: 'boolean' });
    const path = await fileOf('parquet', layer, rows);
    const totals = 'SELECT count(n)::INT, sum(n), sum(seventh::INT)::INT, count(geometry)::INT';
    expect(await select(`${totals} FROM read_parquet($1)`, path)).toEqual([
      [40_000, 1.2e9, 8572, 600],
    ]);
    const last = "SELECT n FROM read_parquet($1) WHERE id = 'a long shared beginning 59999'";
    expect(await select(last, path)).toEqual([[59_999]]);
    expect(await select('SELECT num_row_groups FROM parquet_file_metadata($1)', path)).toEqual([
      ['2'],
    ]);
  });

  test('the GeoParquet metadata, in feet, beside a column named geometry', async () => {
    const layer = await layerOf({ Geometry: 'text' }, 'EPSG:2222');
    const path = await fileOf('parquet', layer, rowsOf([point(0.3048, 0.6096, 3.048)]));
    expect(await geoIn(path)).toMatchObject({
      version: '1.1.0',
      primary_column: 'geometry_',
      columns: {
        geometry_: {
          encoding: 'WKB',
          geometry_types: ['Point Z'],
          bbox: [1, 2, 10, 1, 2, 10],
          crs: { id: { authority: 'EPSG', code: 2222 } },
        },
      },
    });
  });

  test.each(['EPSG:2053', '+proj=utm +zone=31 +ellps=intl +towgs84=-87,-98,-121'])(
    'an unknown CRS, not a wrong one, for %s',
    async (crs) => {
      const path = await fileOf('parquet', await layerOf(undefined, crs), []);
      expect((await geoIn(path)).columns.geometry.crs).toBeNull();
    },
  );
});

test('bytes come out before the rows end', async () => {
  function* endless() {
    for (;;) yield { values: ['a'], geometry: null };
  }
  const { value } = await writeGeoParquet(await layerOf(), endless()).next();
  expect(String(Buffer.from(value.subarray(0, 4)))).toBe('PAR1');
});

const SYSTEMS =
  '28992 7415 27700 25832 32755 2263 2263+5703 26918+6360 2154 3448 3577 3035 2056 3375 3078 27200 5880 3068';

test
  .skipIf(lacksGdal)
  .each([
    ...SYSTEMS.split(' ').map((code) => `EPSG:${code}`),
    '+proj=lcc +lat_1=40 +lat_2=42 +lat_0=39 +lon_0=-74 +x_0=300 +datum=NAD83 +units=us-ft',
    '+proj=utm +zone=31 +ellps=clrk66',
  ])('PROJ takes the PROJJSON of %s for the same system', async (crs) => {
  // Without its codes, PROJ has only the definition to go by.
  const json = JSON.stringify(projJsonOf(await resolveCrs(crs)), (key, value) =>
    value?.type?.endsWith('CRS') ? { ...value, id: undefined } : value,
  );
  const options = ['-s_srs', json, '-t_srs', crs];
  const moved = runGdal('gdaltransform', options, '400000 300000 100\n').split(' ').map(Number);
  expect(moved).toEqual([400000, 300000, 100].map((value) => expect.closeTo(value, 3)));
});
