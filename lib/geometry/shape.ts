import { boxAround, unionOfBoxes } from './boxes.ts';
import type { Catenary } from './cables/catenary.ts';
import type { Box3, Mesh, Vec2, Vec3 } from './space.ts';
import type { Volume } from './volumes/volume.ts';

/** Without z it has no height: it stands at every height, and distances to it are in plan. */
export type Position = Vec2 & { readonly z?: number };

/** A shape of positions, which are all 2D or all 3D. */
export type DrawnShape =
  | { readonly kind: 'point'; readonly point: Position }
  | { readonly kind: 'line'; readonly points: readonly Position[] }
  /** The outer ring comes first, and each ring ends with its first position. */
  | { readonly kind: 'polygon'; readonly rings: readonly (readonly Position[])[] };

/** Polygons and meshes are surfaces. Only a volume is solid. */
export type Shape =
  | DrawnShape
  | { readonly kind: 'catenary'; readonly catenary: Catenary }
  | { readonly kind: 'mesh'; readonly mesh: Mesh }
  | { readonly kind: 'volume'; readonly volume: Volume };

/** How far a curve's lines and triangles may lie from it when it is drawn or written. */
export const DRAWING_TOLERANCE = 0.005;

export const boundsOf = (shapes: readonly Shape[]): Box3 => unionOfBoxes(shapes.map(boundsOfShape));

export function boxAroundPositions(positions: readonly Position[]): Box3 {
  const box = boxAround(positions.map(withHeight));
  return positions.some(isFlat) ? { ...box, minZ: -Infinity, maxZ: Infinity } : box;
}

export const isFlat = (position: Position): boolean => position.z === undefined;

export const withHeight = ({ x, y, z = 0 }: Position): Vec3 => ({ x, y, z });

export function positionsOf(shape: DrawnShape): readonly Position[] {
  return shape.kind === 'point'
    ? [shape.point]
    : shape.kind === 'line'
      ? shape.points
      : shape.rings.flat();
}

export function mapPositions(
  shape: DrawnShape,
  move: (position: Position) => Position,
): DrawnShape {
  const moveAll = (positions: readonly Position[]) => positions.map((position) => move(position));
  if (shape.kind === 'point') return { kind: 'point', point: move(shape.point) };
  if (shape.kind === 'line') return { kind: 'line', points: moveAll(shape.points) };
  return { kind: 'polygon', rings: shape.rings.map(moveAll) };
}

/** A curve becomes a line, and a mesh or volume its triangles. */
export function drawn(shape: Shape, tolerance = DRAWING_TOLERANCE): DrawnShape[] {
  if (shape.kind === 'catenary')
    return [{ kind: 'line', points: shape.catenary.points(tolerance) }];
  if (shape.kind !== 'mesh' && shape.kind !== 'volume') return [shape];
  const mesh = shape.kind === 'mesh' ? shape.mesh : shape.volume.mesh(tolerance);
  return trianglesOf(mesh).map((corners) => ({
    kind: 'polygon',
    rings: [[...corners, corners[0]!]],
  }));
}

export function verticesOf({ positions }: Mesh): Vec3[] {
  return Array.from({ length: positions.length / 3 }, (_, at) => ({
    x: positions[3 * at]!,
    y: positions[3 * at + 1]!,
    z: positions[3 * at + 2]!,
  }));
}

export function trianglesOf(mesh: Mesh): Vec3[][] {
  const vertices = verticesOf(mesh);
  return Array.from({ length: mesh.triangles.length / 3 }, (_, at) =>
    [0, 1, 2].map((corner) => vertices[mesh.triangles[3 * at + corner]!]!),
  );
}

function boundsOfShape(shape: Shape): Box3 {
  if (shape.kind === 'catenary') return shape.catenary.bounds;
  if (shape.kind === 'volume') return shape.volume.bounds;
  return boxAroundPositions(shape.kind === 'mesh' ? verticesOf(shape.mesh) : positionsOf(shape));
}
