import { unionOfBoxes } from '../boxes.ts';
import { triangulate } from '../plane/triangles.ts';
import {
  boxAroundPositions,
  isFlat,
  trianglesOf,
  withHeight,
  type Position,
  type Shape,
} from '../shape.ts';
import type { Box3 } from '../space.ts';
import { MEASURING_TOLERANCE } from '../volumes/volume.ts';
import type { Simplex } from './simplex.ts';

/** A point, segment or triangle of a shape. A flat one has z = 0, and a box of endless height. */
export interface Piece {
  readonly bounds: Box3;
  readonly corners: Simplex;
  readonly flat: boolean;
  readonly halves?: undefined;
}

export type PieceTree =
  Piece | { readonly bounds: Box3; readonly halves: readonly [PieceTree, PieceTree] };

/** The error of both sides' chords and meshes together stays under a millimetre. */
const CHORD_TOLERANCE = 0.0002;

// One body is often measured against every span.
const built = new WeakMap<object, PieceTree | undefined>();

export function treeOf(shapes: readonly Shape[]): PieceTree | undefined {
  return join(shapes.flatMap((shape) => treeOfShape(shape) ?? []));
}

export function treeOfPositions(positions: readonly Position[]): PieceTree | undefined {
  return join(positions.map((position) => pieceOf([position])));
}

function treeOfShape(shape: Shape): PieceTree | undefined {
  if (shape.kind === 'point') return pieceOf([shape.point]);
  const key =
    shape.kind === 'catenary' ? shape.catenary : shape.kind === 'volume' ? shape.volume : shape;
  if (!built.has(key)) built.set(key, join(cornersOf(shape).map(pieceOf)));
  return built.get(key);
}

function cornersOf(shape: Exclude<Shape, { kind: 'point' }>): (readonly Position[])[] {
  switch (shape.kind) {
    case 'line':
      return segmentsOf(shape.points);
    case 'catenary':
      return segmentsOf(shape.catenary.points(CHORD_TOLERANCE));
    case 'mesh':
      return trianglesOf(shape.mesh);
    case 'volume':
      return trianglesOf(shape.volume.mesh(MEASURING_TOLERANCE));
    case 'polygon': {
      const positions = shape.rings.flat();
      const corners = triangulate(shape.rings).map((at) => positions[at]!);
      const triangles = Array.from({ length: corners.length / 3 }, (_, at) =>
        corners.slice(3 * at, 3 * at + 3),
      );
      // Triangles skip a vertex that is in a row in plan, though it may have a height of its own.
      return [...triangles, ...shape.rings.flatMap(segmentsOf)];
    }
  }
}

function segmentsOf(points: readonly Position[]): (readonly Position[])[] {
  return points.length === 1 ? [points] : points.slice(1).map((end, at) => [points[at]!, end]);
}

const pieceOf = (corners: readonly Position[]): Piece => ({
  bounds: boxAroundPositions(corners),
  corners: corners.map(withHeight),
  flat: corners.some(isFlat),
});

const CENTRES = [
  ({ bounds }: PieceTree) => bounds.minX + bounds.maxX,
  ({ bounds }: PieceTree) => bounds.minY + bounds.maxY,
  ({ bounds }: PieceTree) => bounds.minZ + bounds.maxZ || 0,
];

/** Splits across the axis along which the centres spread most. */
function join(parts: readonly PieceTree[]): PieceTree | undefined {
  if (parts.length < 2) return parts[0];
  let widest = { centreOf: CENTRES[0]!, low: 0, high: 0 };
  for (const centreOf of CENTRES) {
    let [low, high] = [Infinity, -Infinity];
    for (const part of parts) {
      low = Math.min(low, centreOf(part));
      high = Math.max(high, centreOf(part));
    }
    if (high - low > widest.high - widest.low) widest = { centreOf, low, high };
  }
  let [first, second]: [PieceTree[], PieceTree[]] = [[], []];
  for (const part of parts)
    (widest.centreOf(part) < (widest.low + widest.high) / 2 ? first : second).push(part);
  if (first.length === 0 || second.length === 0) {
    [first, second] = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  }
  const halves = [join(first)!, join(second)!] as const;
  return { bounds: unionOfBoxes([halves[0].bounds, halves[1].bounds]), halves };
}
