// The one place that touches JSTS, whose own types are all `any`. It is slow to load: import it lazily.
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import BufferOp from 'jsts/org/locationtech/jts/operation/buffer/BufferOp.js';
import BufferParameters from 'jsts/org/locationtech/jts/operation/buffer/BufferParameters.js';
import Polygonizer from 'jsts/org/locationtech/jts/operation/polygonize/Polygonizer.js';
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import type { DrawnShape } from '../shape.ts';
import type { Vec2 } from '../space.ts';

export type Rings = readonly (readonly Vec2[])[];

interface Geometry {
  isEmpty(): boolean;
  getCoordinates(): Vec2[];
  getNumGeometries(): number;
  getGeometryN(at: number): Geometry;
  getExteriorRing(): Geometry;
  getNumInteriorRing(): number;
  getInteriorRingN(at: number): Geometry;
}

interface Factory {
  createPoint(coordinate: Coordinate): Geometry;
  createLineString(coordinates: Coordinate[]): Geometry;
  createLinearRing(coordinates: Coordinate[]): Geometry;
  createPolygon(shell: Geometry | undefined, holes: Geometry[]): Geometry;
  createGeometryCollection(parts: Geometry[]): Geometry;
}

const factory = new GeometryFactory() as unknown as Factory;

/** A place where a closed ring crosses or touches itself. */
export function crossingOf(ring: readonly Vec2[]): Vec2 | undefined {
  const check = new IsValidOp(geometryOf({ kind: 'polygon', rings: [ring] }));
  return check.isValid() ? undefined : (check.getValidationError().getCoordinate() as Vec2);
}

/** The union of the shapes, grown by `distance`, with arcs that are right to `tolerance`. */
export function buffer(
  shapes: readonly DrawnShape[],
  distance: number,
  tolerance: number,
): Rings[] {
  const parameters = new BufferParameters();
  if (distance > tolerance) {
    parameters.setQuadrantSegments(
      Math.ceil(Math.PI / 4 / Math.acos(1 - tolerance / 2 / distance)),
    );
    parameters.setSimplifyFactor(tolerance / 2 / distance);
  }
  const all = factory.createGeometryCollection(shapes.map(geometryOf));
  const grown = BufferOp.bufferOp(all, distance, parameters) as Geometry;
  if (grown.isEmpty()) return [];
  return Array.from({ length: grown.getNumGeometries() }, (_, at) =>
    ringsOf(grown.getGeometryN(at)),
  );
}

/** Every face that the edges enclose, with its outer ring clockwise. */
export function facesWithin(edges: readonly (readonly Vec2[])[]): Rings[] {
  const polygonizer = new Polygonizer();
  for (const points of edges) polygonizer.add(geometryOf({ kind: 'line', points }));
  return (polygonizer.getPolygons() as { toArray(): Geometry[] }).toArray().map(ringsOf);
}

function geometryOf(shape: DrawnShape): Geometry {
  if (shape.kind === 'point') return factory.createPoint(coordinateOf(shape.point));
  if (shape.kind === 'line') return factory.createLineString(shape.points.map(coordinateOf));
  const [shell, ...holes] = shape.rings.map((ring) =>
    factory.createLinearRing(ring.map(coordinateOf)),
  );
  return factory.createPolygon(shell, holes);
}

const coordinateOf = ({ x, y }: Vec2) => new Coordinate(x, y);

function ringsOf(polygon: Geometry): Rings {
  const holes = Array.from({ length: polygon.getNumInteriorRing() }, (_, at) =>
    polygon.getInteriorRingN(at),
  );
  return [polygon.getExteriorRing(), ...holes].map((ring) =>
    ring.getCoordinates().map(({ x, y }) => ({ x, y })),
  );
}
