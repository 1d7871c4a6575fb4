// The records and header of a .shp file, for the four types of shape that have heights.
import type { FeatureGeometry } from '../../geometry/features.ts';
import { Extent, pathsOf, windRings } from '../geometries.ts';

export const SHAPE_TYPES = { point: 11, lines: 13, polygons: 15, points: 18 };
export const KINDS = ['points', 'lines', 'polygons'] as const;
export type Kind = (typeof KINDS)[number];

export const HEADER_BYTES = 100;
export const NO_SHAPE = Buffer.alloc(4);

/** A geometry's paths of one kind. Only a collection can have paths of several. */
export function pathsOfKind(geometry: FeatureGeometry, kind: Kind): number[][][] {
  switch (geometry.type) {
    case 'GeometryCollection':
      return geometry.geometries.flatMap((part) => pathsOfKind(part, kind));
    case 'Point':
    case 'MultiPoint':
      return kind === 'points' ? pathsOf(geometry) : [];
    case 'LineString':
    case 'MultiLineString':
      return kind === 'lines' ? pathsOf(geometry) : [];
    default: {
      if (kind !== 'polygons') return [];
      const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
      // Only the way a ring turns tells an outside from a hole.
      return polygons.flatMap((rings) => windRings(rings, 'clockwise'));
    }
  }
}

export function encodeShape(kind: Kind, paths: number[][][]): Buffer {
  const positions = paths.flat();
  const box = new Extent().add(paths);
  const counts = [positions.length];
  if (kind !== 'points') {
    counts.unshift(paths.length);
    let start = 0;
    for (const { length } of paths) counts.push((start += length) - length);
  }
  const bytes = Buffer.alloc(52 + 4 * counts.length + 24 * positions.length);
  let at = bytes.writeInt32LE(SHAPE_TYPES[kind]);
  const add = (...values: number[]) => {
    for (const value of values) at = bytes.writeDoubleLE(value, at);
  };
  add(box.minX, box.minY, box.maxX, box.maxY);
  for (const count of counts) at = bytes.writeInt32LE(count, at);
  for (const [x, y] of positions) add(x!, y!);
  add(box.minZ, box.maxZ);
  for (const position of positions) add(position[2]!);
  return bytes;
}

export const SINGLE_POINT_BYTES = 28;

/** A shape of `points` that holds one, as the plain point that GIS tools handle best. */
export function asSinglePoint(shape: Buffer): Buffer {
  const point = Buffer.alloc(SINGLE_POINT_BYTES);
  point.writeInt32LE(SHAPE_TYPES.point);
  shape.copy(point, 4, 40, 56);
  shape.copy(point, 20, shape.length - 8);
  return point;
}

/** The .shp and the .shx start alike. */
export function encodeHeader(type: number, fileBytes: number, box: Extent): Buffer {
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeInt32BE(9994);
  header.writeInt32BE(fileBytes / 2, 24);
  header.writeInt32LE(1000, 28);
  header.writeInt32LE(type, 32);
  const bounds = box.isEmpty ? [] : [box.minX, box.minY, box.maxX, box.maxY, box.minZ, box.maxZ];
  bounds.forEach((value, at) => header.writeDoubleLE(value, 36 + 8 * at));
  return header;
}

/** What comes before a shape in the .shp, and also an entry of the .shx. */
export function encodePair(first: number, second: number): Buffer {
  const pair = Buffer.alloc(8);
  pair.writeInt32BE(first);
  pair.writeInt32BE(second, 4);
  return pair;
}
