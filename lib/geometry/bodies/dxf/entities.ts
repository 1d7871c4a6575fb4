import { mapPositions, withHeight, type DrawnShape } from '../../shape.ts';
import type { Vec3 } from '../../space.ts';
import { cross, magnitude, scale } from '../../vectors.ts';
import { placeIn, type Frame } from '../frame.ts';
import { arc, bulgedPath, ellipse, spline, sweepBetween } from './curves.ts';
import type { DxfRecord } from './records.ts';
import { cornersOf, face, gridMesh, hatch, polyfaceMesh, subdivisionMesh } from './surfaces.ts';

export interface Entity {
  shapes: DrawnShape[];
  /** A surface or 3D polyline means its heights, even when they are all zero. */
  kind: 'surface' | 'in space' | 'drawn';
}

const DEGREE = Math.PI / 180;
const [CLOSED, IN_SPACE, GRID, POLYFACE] = [1, 8, 16, 64];
const SPLINE_FRAME = 16;

/** Undefined for an entity that is not read. */
export function readEntity(record: DxfRecord, tolerance: number): Entity | undefined {
  const plane = planeOf(record);
  const drawn = (...shapes: DrawnShape[]): Entity => ({ shapes, kind: 'drawn' });
  const inPlane = (...shapes: DrawnShape[]) =>
    drawn(
      ...shapes.map((shape) => mapPositions(shape, (point) => placeIn(plane, withHeight(point)))),
    );
  const path = (points: Vec3[], closed = false): DrawnShape => {
    if (points.length === 0) record.refuse('has no vertices');
    if (points.length === 1) return { kind: 'point', point: points[0]! };
    return closed && points.length > 2 ? face(points) : { kind: 'line', points };
  };
  const flags = record.number(70, 0);
  const closed = (flags & CLOSED) !== 0;

  switch (record.type) {
    case 'POINT':
      return drawn(path([record.point(10)]));
    case 'LINE':
      return drawn(path([record.point(10), record.point(11)]));
    case 'CIRCLE':
      return inPlane(
        face(arc(record.point(10), record.number(40), 0, 2 * Math.PI, tolerance).slice(0, -1)),
      );
    case 'ARC': {
      const [start, end] = [record.number(50) * DEGREE, record.number(51) * DEGREE];
      return inPlane(
        path(arc(record.point(10), record.number(40), start, sweepBetween(start, end), tolerance)),
      );
    }
    case 'ELLIPSE': {
      const isWhole = sweepBetween(record.number(41, 0), record.number(42, 0)) > 2 * Math.PI - 1e-6;
      return drawn(
        path(ellipse(record, plane.z, tolerance).slice(0, isWhole ? -1 : undefined), isWhole),
      );
    }
    case 'SPLINE':
      return record.text(10) === undefined
        ? undefined
        : drawn(path(spline(record, tolerance), closed));
    case 'LWPOLYLINE':
      return inPlane(
        path(bulgedPath(record.split(10), record.number(38, 0), closed, tolerance), closed),
      );
    case 'POLYLINE': {
      if (flags & POLYFACE) return { shapes: polyfaceMesh(record), kind: 'surface' };
      if (flags & GRID) return { shapes: gridMesh(record), kind: 'surface' };
      const vertices = record.children.filter((vertex) => !(vertex.number(70, 0) & SPLINE_FRAME));
      if (flags & IN_SPACE)
        return {
          shapes: [
            path(
              vertices.map((vertex) => vertex.point(10)),
              closed,
            ),
          ],
          kind: 'in space',
        };
      const elevation = record.number(30, 0) || (vertices[0]?.number(30, 0) ?? 0);
      return inPlane(path(bulgedPath(vertices, elevation, closed, tolerance), closed));
    }
    case 'SOLID':
    case 'TRACE':
      return inPlane(face(cornersOf(record, [10, 11, 13, 12])));
    case 'HATCH': {
      const shapes = hatch(record, tolerance);
      return shapes && inPlane(...shapes);
    }
    case '3DFACE':
      return { shapes: [face(cornersOf(record, [10, 11, 12, 13]))], kind: 'surface' };
    case 'MESH':
      return { shapes: subdivisionMesh(record), kind: 'surface' };
    default:
      return undefined;
  }
}

/** The axes that DXF derives from an entity's normal. A mirrored entity has its normal downward. */
export function planeOf(record: DxfRecord): Frame {
  const normal = { x: record.number(210, 0), y: record.number(220, 0), z: record.number(230, 1) };
  if (magnitude(normal) === 0) record.refuse('has a normal of no length');
  const z = scale(normal, 1 / magnitude(normal));
  const isLevel = Math.abs(z.x) < 1 / 64 && Math.abs(z.y) < 1 / 64;
  const across = cross(isLevel ? { x: 0, y: 1, z: 0 } : { x: 0, y: 0, z: 1 }, z);
  const x = scale(across, 1 / magnitude(across));
  return { x, y: cross(z, x), z, origin: { x: 0, y: 0, z: 0 } };
}
