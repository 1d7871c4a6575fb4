import { ByteBuffer } from 'flatbuffers';
import { ColumnType } from 'flatgeobuf/lib/mjs/flat-geobuf/column-type.js';
import { Feature as StoredFeature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { Header } from 'flatgeobuf/lib/mjs/flat-geobuf/header.js';
import { parseProperties } from 'flatgeobuf/lib/mjs/generic/feature.js';
import { fromGeometry } from 'flatgeobuf/lib/mjs/geojson/geometry.js';
import { fromByteBuffer } from 'flatgeobuf/lib/mjs/header-meta.js';
import type { HeaderMeta } from 'flatgeobuf/lib/mjs/header-meta.js';
import { calcTreeSize } from 'flatgeobuf/lib/mjs/packedrtree.js';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { tableOfFeatures } from './features.ts';
import type { Feature } from './features.ts';
import { badFile, TABLE_LIMITS } from './table.ts';
import type { SourceTable, TableSource } from './table.ts';

/** We walk the features ourselves, since the library checks no length against the file's. */
export function readFlatGeobuf(bytes: Uint8Array, source: TableSource): SourceTable {
  const features: Feature[] = [];
  let offset = MAGIC_LENGTH;
  const nextBlock = () => {
    const size = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(offset, true);
    const end = offset + 4 + size;
    if (end > bytes.length) throw new RangeError();
    // A copy, so that coordinates are aligned and a wrong offset cannot leave the block.
    const block = new ByteBuffer(new Uint8Array(bytes.subarray(offset, end)));
    offset = end;
    return block;
  };
  let header: HeaderMeta | undefined;
  try {
    header = readHeader(nextBlock());
    const { featuresCount, indexNodeSize } = header;
    if (indexNodeSize > 0 && featuresCount > 0)
      offset += calcTreeSize(featuresCount, indexNodeSize);
    while (offset < bytes.length || features.length < featuresCount) {
      features.push(readFeature(nextBlock(), header, features.length + 1));
    }
  } catch {
    const row = header && features.length + 1;
    throw badFile(source.file, 'The FlatGeobuf file is damaged or cut short here.', row);
  }
  const { crs, columns } = header;
  return tableOfFeatures(features, source, {
    crs: crs?.code ? `${crs.org ?? 'EPSG'}:${crs.code}` : (crs?.wkt ?? undefined),
    columns: columns?.map(({ name }) => name),
  });
}

const MAGIC_LENGTH = 8;

function readHeader(block: ByteBuffer): HeaderMeta {
  if (Header.getSizePrefixedRootAsHeader(block).columnsLength() > TABLE_LIMITS.columns) {
    throw new RangeError();
  }
  block.setPosition(0);
  return fromByteBuffer(block);
}

function readFeature(block: ByteBuffer, header: HeaderMeta, row: number): Feature {
  const feature = StoredFeature.getSizePrefixedRootAsFeature(block);
  const properties: Record<string, unknown> = parseProperties(feature, header.columns);
  for (const { name, type } of header.columns ?? []) {
    const value = properties[name];
    if (type === ColumnType.DateTime && typeof value === 'string') {
      properties[name] = value.replace(/T00:00:00$/, '');
    }
    // 11.92 in single precision would otherwise read as 11.920000076.
    if (type === ColumnType.Float && typeof value === 'number') {
      const short = Number(value.toPrecision(7));
      properties[name] = Math.fround(short) === value ? short : value;
    }
  }
  const stored = feature.geometry();
  if (stored && stored.partsLength() > block.capacity()) throw new RangeError();
  const geometry = stored && (fromGeometry(stored, header.geometryType) as FeatureGeometry);
  return { row, properties, geometry };
}
