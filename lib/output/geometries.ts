import type { FeatureGeometry } from '../geometry/features.ts';

/** A copy with each position changed. Empty parts are dropped, and null is left if all are. */
export function mapPositions(
  geometry: FeatureGeometry,
  change: (position: number[]) => number[],
): FeatureGeometry | null {
  if (geometry.type === 'GeometryCollection') {
    const geometries = geometry.geometries.flatMap((part) => mapPositions(part, change) ?? []);
    return geometries.length > 0 ? { type: geometry.type, geometries } : null;
  }
  const coordinates = mapNested(geometry.coordinates, change);
  return coordinates.length > 0 ? ({ type: geometry.type, coordinates } as FeatureGeometry) : null;
}

/** Every run of positions: each line, each ring, and the points of a point geometry together. */
export function pathsOf(geometry: FeatureGeometry): number[][][] {
  switch (geometry.type) {
    case 'Point':
      return [[geometry.coordinates]];
    case 'MultiPoint':
    case 'LineString':
      return [geometry.coordinates];
    case 'MultiLineString':
    case 'Polygon':
      return geometry.coordinates;
    case 'MultiPolygon':
      return geometry.coordinates.flat();
    case 'GeometryCollection':
      return geometry.geometries.flatMap(pathsOf);
  }
}

/** The rings, with the outside turned the given way and the holes the other. */
export function windRings(rings: number[][][], outside: 'clockwise' | 'anticlockwise') {
  return rings.map((ring, at) => {
    const wanted = (outside === 'anticlockwise') === (at === 0) ? 1 : -1;
    return signedArea(ring) * wanted < 0 ? ring.toReversed() : ring;
  });
}

/** The box around the positions added so far. */
export class Extent {
  minX = Infinity;
  minY = Infinity;
  minZ = Infinity;
  maxX = -Infinity;
  maxY = -Infinity;
  maxZ = -Infinity;

  get isEmpty(): boolean {
    return this.minX > this.maxX;
  }

  add(paths: number[][][]): this {
    for (const path of paths) {
      for (const position of path) {
        this.minX = Math.min(this.minX, position[0]!);
        this.minY = Math.min(this.minY, position[1]!);
        this.minZ = Math.min(this.minZ, position[2]!);
        this.maxX = Math.max(this.maxX, position[0]!);
        this.maxY = Math.max(this.maxY, position[1]!);
        this.maxZ = Math.max(this.maxZ, position[2]!);
      }
    }
    return this;
  }
}

type Nested = number[] | Nested[];

const isPosition = (nested: Nested): nested is number[] => typeof nested[0] === 'number';

function mapNested(nested: Nested, change: (position: number[]) => number[]): Nested {
  if (!isPosition(nested)) {
    return nested.map((part) => mapNested(part, change)).filter((part) => part.length > 0);
  }
  if (nested.length >= 2 && nested.every(Number.isFinite)) return change(nested);
  throw new Error(`its geometry has the position (${nested.join(', ')}).`);
}

function signedArea(ring: number[][]): number {
  // From the first position, or large coordinates would swamp a small ring's area.
  const [x, y] = ring[0] as [number, number];
  let sum = 0;
  for (let at = 2; at < ring.length; at++) {
    const [a, b] = [ring[at - 1]!, ring[at]!];
    sum += (a[0]! - x) * (b[1]! - y) - (b[0]! - x) * (a[1]! - y);
  }
  return sum / 2;
}
