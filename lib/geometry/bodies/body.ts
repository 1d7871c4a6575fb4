import { mapPositions, verticesOf, withHeight, type DrawnShape, type Shape } from '../shape.ts';
import type { Mesh } from '../space.ts';
import { cross, dot } from '../vectors.ts';
import { placeIn, type Frame } from './frame.ts';

/** A surface, with any lines and points that were drawn beside it. It is hollow. */
export interface Body {
  readonly layer: string;
  readonly mesh: Mesh;
  readonly linework: readonly DrawnShape[];
  readonly vertexCount: number;
  /** Whether a viewer may leave out the faces that look away from it. */
  readonly cullBackface: boolean;
  /** RRGGBB or RRGGBBAA. */
  readonly color?: string;
}

export function shapesOfBody({ mesh, linework }: Body): Shape[] {
  return mesh.triangles.length > 0 ? [{ kind: 'mesh', mesh }, ...linework] : [...linework];
}

export function transformBody(body: Body, frame: Frame): Body {
  const moved = verticesOf(body.mesh).map((vertex) => placeIn(frame, vertex));
  // A mirror would turn the faces inside out.
  const mirrors = dot(cross(frame.x, frame.y), frame.z) < 0;
  return {
    ...body,
    mesh: {
      positions: Float64Array.from(moved.flatMap(({ x, y, z }) => [x, y, z])),
      triangles: mirrors ? body.mesh.triangles.toReversed() : body.mesh.triangles,
    },
    linework: body.linework.map((shape) =>
      mapPositions(shape, (point) => placeIn(frame, withHeight(point))),
    ),
  };
}
