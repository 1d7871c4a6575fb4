// The FlatBuffers tables of a FlatGeobuf file, built with the format's generated classes.
import { Builder } from 'flatbuffers';
import * as fgb from 'flatgeobuf/lib/mjs/flat-geobuf.js';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { Geometry } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry.js';
import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Box2 } from '../../geometry/space.ts';
import { wktOf } from '../crs-text.ts';
import { pathsOf } from '../geometries.ts';
import type { Cell, Column, ColumnType, Layer, Row } from '../layer.ts';

export interface Contents {
  count: number;
  /** Undefined when the features are of several types, or of none. */
  type?: FeatureGeometry['type'];
  /** Undefined when no feature has geometry. */
  envelope?: Box2;
  /** 0 for a file without an index. */
  nodeSize: number;
}

export function encodeHeader({ name, crs, columns }: Layer, contents: Contents): Uint8Array {
  const builder = new Builder();
  const text = (value: string) => builder.createString(Buffer.from(value));

  const columnTables = columns.map((column) => {
    const columnName = text(column.name);
    fgb.Column.startColumn(builder);
    fgb.Column.addName(builder, columnName);
    fgb.Column.addType(builder, COLUMN_TYPES[column.type]);
    return fgb.Column.endColumn(builder);
  });
  const columnList = fgb.Header.createColumnsVector(builder, columnTables);
  const [org, code] = crs.code ? [text('EPSG'), crs.code] : [0, 0];
  const crsTable = fgb.Crs.createCrs(builder, org, code, text(crs.name), 0, text(wktOf(crs)), 0);
  const box = contents.envelope;
  const envelope =
    box && fgb.Header.createEnvelopeVector(builder, [box.minX, box.minY, box.maxX, box.maxY]);
  const layerName = text(name);

  fgb.Header.startHeader(builder);
  fgb.Header.addName(builder, layerName);
  if (envelope) fgb.Header.addEnvelope(builder, envelope);
  fgb.Header.addGeometryType(builder, fgb.GeometryType[contents.type ?? 'Unknown']);
  fgb.Header.addHasZ(builder, true);
  fgb.Header.addColumns(builder, columnList);
  fgb.Header.addFeaturesCount(builder, BigInt(contents.count));
  fgb.Header.addIndexNodeSize(builder, contents.nodeSize);
  fgb.Header.addCrs(builder, crsTable);
  builder.finishSizePrefixed(fgb.Header.endHeader(builder));
  return Buffer.concat([MAGIC, builder.asUint8Array()]);
}

/** Encodes features one after another in the same memory: each result lasts until the next call. */
export function featureEncoder(columns: readonly Column[]): (row: Row) => Uint8Array {
  const builder = new Builder();
  return ({ values, geometry }) => {
    builder.clear();
    const shape = geometry ? addGeometry(builder, geometry) : 0;
    const properties = builder.createByteVector(encodeProperties(columns, values));
    builder.finishSizePrefixed(Feature.createFeature(builder, shape, properties, 0));
    return builder.asUint8Array();
  };
}

const MAGIC = Buffer.from('fgb\x03fgb\x00', 'latin1');

const COLUMN_TYPES: Record<ColumnType, fgb.ColumnType> = {
  text: fgb.ColumnType.String,
  integer: fgb.ColumnType.Long,
  number: fgb.ColumnType.Double,
  boolean: fgb.ColumnType.Bool,
  // The format has one type for all ISO 8601 text.
  date: fgb.ColumnType.DateTime,
  datetime: fgb.ColumnType.DateTime,
  json: fgb.ColumnType.Json,
};

function addGeometry(builder: Builder, geometry: FeatureGeometry): number {
  const type = fgb.GeometryType[geometry.type];
  const parts = partsOf(geometry)?.map((part) => addGeometry(builder, part));
  if (parts) {
    const list = Geometry.createPartsVector(builder, parts);
    return Geometry.createGeometry(builder, 0, 0, 0, 0, 0, 0, type, list);
  }
  const [xy, z, ends]: [number[], number[], number[]] = [[], [], []];
  for (const path of pathsOf(geometry)) {
    for (const position of path) {
      xy.push(position[0]!, position[1]!);
      z.push(position[2]!);
    }
    ends.push(z.length);
  }
  const endList = ends.length > 1 ? Geometry.createEndsVector(builder, ends) : 0;
  const xyList = Geometry.createXyVector(builder, xy);
  const zList = Geometry.createZVector(builder, z);
  return Geometry.createGeometry(builder, endList, xyList, zList, 0, 0, 0, type, 0);
}

function partsOf(geometry: FeatureGeometry): FeatureGeometry[] | undefined {
  if (geometry.type === 'GeometryCollection') return geometry.geometries;
  if (geometry.type !== 'MultiPolygon') return undefined;
  return geometry.coordinates.map((coordinates) => ({ type: 'Polygon', coordinates }));
}

/** Each value that is not null, after the number of its column. */
function encodeProperties(columns: readonly Column[], values: readonly Cell[]): Uint8Array {
  const roomFor = (value: Cell) => (typeof value === 'string' ? 6 + 3 * value.length : 10);
  const bytes = Buffer.allocUnsafe(values.reduce<number>((sum, value) => sum + roomFor(value), 0));
  let at = 0;
  for (const [column, value] of values.entries()) {
    if (value === null) continue;
    at = bytes.writeUInt16LE(column, at);
    if (typeof value === 'string') {
      const length = bytes.write(value, at + 4);
      at = bytes.writeUInt32LE(length, at) + length;
    } else if (typeof value === 'boolean') {
      at = bytes.writeUInt8(Number(value), at);
    } else if (columns[column]!.type === 'integer') {
      at = bytes.writeBigInt64LE(BigInt(value), at);
    } else {
      at = bytes.writeDoubleLE(value, at);
    }
  }
  return bytes.subarray(0, at);
}
