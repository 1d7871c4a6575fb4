import { drawn, type DrawnShape, type Position, type Shape } from './shape.ts';

export type SimpleGeometry =
  | { type: 'Point'; coordinates: number[] }
  | { type: 'LineString'; coordinates: number[][] }
  | { type: 'Polygon'; coordinates: number[][][] };

/** As in GeoJSON, with two or three numbers to a position. */
export type FeatureGeometry =
  | SimpleGeometry
  | { type: 'MultiPoint'; coordinates: number[][] }
  | { type: 'MultiLineString'; coordinates: number[][][] }
  | { type: 'MultiPolygon'; coordinates: number[][][][] }
  | { type: 'GeometryCollection'; geometries: FeatureGeometry[] };

/** With `height`, 2D positions are put at that height, for formats that always have three numbers. */
export function featureGeometryOf(
  shapes: readonly Shape[],
  height?: number,
): FeatureGeometry | null {
  const parts = shapes
    .flatMap((shape) => drawn(shape))
    .map((shape) => simpleGeometryOf(shape, height));
  const [first] = parts;
  if (!first || parts.length === 1) return first ?? null;
  if (parts.some(({ type }) => type !== first.type))
    return { type: 'GeometryCollection', geometries: parts };
  return {
    type: `Multi${first.type}`,
    coordinates: parts.map(({ coordinates }) => coordinates),
  } as FeatureGeometry;
}

export function shapesOfFeature(geometry: FeatureGeometry): DrawnShape[] {
  switch (geometry.type) {
    case 'Point':
      return [pointAt(geometry.coordinates)];
    case 'LineString':
      return [lineThrough(geometry.coordinates)];
    case 'Polygon':
      return [polygonOf(geometry.coordinates)];
    case 'MultiPoint':
      return geometry.coordinates.map(pointAt);
    case 'MultiLineString':
      return geometry.coordinates.map(lineThrough);
    case 'MultiPolygon':
      return geometry.coordinates.map(polygonOf);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(shapesOfFeature);
  }
}

function simpleGeometryOf(shape: DrawnShape, height: number | undefined): SimpleGeometry {
  const numbers = ({ x, y, z = height }: Position) => (z === undefined ? [x, y] : [x, y, z]);
  if (shape.kind === 'point') return { type: 'Point', coordinates: numbers(shape.point) };
  if (shape.kind === 'line') return { type: 'LineString', coordinates: shape.points.map(numbers) };
  return { type: 'Polygon', coordinates: shape.rings.map((ring) => ring.map(numbers)) };
}

const positionAt = ([x = NaN, y = NaN, z]: number[]): Position =>
  z === undefined ? { x, y } : { x, y, z };

const pointAt = (numbers: number[]): DrawnShape => ({ kind: 'point', point: positionAt(numbers) });

const lineThrough = (line: number[][]): DrawnShape => ({
  kind: 'line',
  points: line.map(positionAt),
});

const polygonOf = (rings: number[][][]): DrawnShape => ({
  kind: 'polygon',
  rings: rings.map((ring) => ring.map(positionAt)),
});
