import { ByteWriter, geojsonToWkb, ParquetWriter } from 'hyparquet-writer';
import { checkedRows, inOwnUnits } from '../checked-rows.ts';
import { wktOf } from '../crs-text.ts';
import { Extent, pathsOf } from '../geometries.ts';
import type { Layer, Rows } from '../layer.ts';
import { projJsonOf } from './projjson.ts';
import { geometryColumnName, parquetValue, schemaOf } from './schema.ts';

/** GeoParquet 1.1. Memory holds one row group. */
export async function* writeGeoParquet(layer: Layer, rows: Rows): AsyncGenerator<Uint8Array> {
  const output = new ByteWriter();
  const schema = schemaOf(layer.columns);
  const parquet = new ParquetWriter({ writer: output, schema });
  const emptyGroup = () => schema.slice(1).map(({ name }) => ({ name, data: [] as unknown[] }));
  let [group, bytes] = [emptyGroup(), 0];

  const writeGroup = async () => {
    await parquet.write({ columnData: group, rowGroupSize: GROUP_ROWS });
    [group, bytes] = [emptyGroup(), 0];
  };
  const drain = () => {
    const written = output.getBytes().slice();
    output.index = 0;
    return written;
  };

  const extent = new Extent();
  const types = new Set<string>();
  for await (const { values, geometry } of checkedRows(layer, rows, inOwnUnits(layer))) {
    for (const [at, value] of values.entries()) {
      group[at]!.data.push(parquetValue(value, layer.columns[at]!.type));
      bytes += typeof value === 'string' ? value.length : 8;
    }
    // The copy lets go of the encoder's much larger buffer.
    const wkb = geometry && geojsonToWkb(geometry).slice();
    const count = group.at(-1)!.data.push(wkb);
    bytes += wkb?.length ?? 0;
    if (geometry) {
      extent.add(pathsOf(geometry));
      types.add(`${geometry.type} Z`);
    }
    if (count < GROUP_ROWS && bytes < GROUP_BYTES) continue;
    await writeGroup();
    yield drain();
  }
  await writeGroup();
  parquet.kvMetadata = [
    { key: 'geo', value: JSON.stringify(geoMetadata(layer, types, extent)) },
    { key: 'wayleave:crs', value: wktOf(layer.crs) },
  ];
  await parquet.finish();
  yield drain();
}

const GROUP_ROWS = 50_000;
const GROUP_BYTES = 32 * 1024 * 1024;

function geoMetadata({ columns, crs }: Layer, types: Set<string>, extent: Extent) {
  const name = geometryColumnName(columns);
  const { minX, minY, minZ, maxX, maxY, maxZ } = extent;
  return {
    version: '1.1.0',
    primary_column: name,
    columns: {
      [name]: {
        encoding: 'WKB',
        geometry_types: [...types].sort(),
        // Null means unknown. To leave it out would mean longitude and latitude.
        crs: projJsonOf(crs) ?? null,
        ...(!extent.isEmpty && { bbox: [minX, minY, minZ, maxX, maxY, maxZ] }),
      },
    },
  };
}
