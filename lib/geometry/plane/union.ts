// The one place that touches Clipper, which works in whole numbers and so never trips on rounding.
import {
  ClipperOffset,
  ClipType,
  Clipper,
  EndType,
  FillRule,
  JoinType,
  PolyTree64,
  type PolyPath64,
} from 'clipper2-ts';
import type { Vec2 } from '../space.ts';
import { signedArea } from './hull.ts';

/** Open or closed. Anticlockwise rings add area, and clockwise ones take it away. */
export type Ring = readonly Vec2[];

/** Coordinates are rounded to a tenth of a millimetre. */
export const STEPS_IN_A_METRE = 10_000;

export const wound = (ring: Ring, way: 1 | -1): Ring =>
  signedArea(ring) * way < 0 ? ring.toReversed() : ring;

/**
 * The union of areas and lines, grown by `margin` with arcs right to `tolerance`, as polygons of
 * closed rings. A line may be one point.
 */
export function unionOf(
  rings: readonly Ring[],
  lines: readonly Ring[] = [],
  margin = 0,
  tolerance = 0,
): Vec2[][][] {
  const first = rings[0]?.[0] ?? lines[0]?.[0];
  if (!first) return [];
  const base = { x: Math.round(first.x), y: Math.round(first.y) };
  const inSteps = (ring: Ring) =>
    ring.map(({ x, y }) => ({
      x: Math.round((x - base.x) * STEPS_IN_A_METRE),
      y: Math.round((y - base.y) * STEPS_IN_A_METRE),
    }));
  const inMetres = ({ polygon }: PolyPath64) =>
    [...polygon!, polygon![0]!].map(({ x, y }) => ({
      x: base.x + x / STEPS_IN_A_METRE,
      y: base.y + y / STEPS_IN_A_METRE,
    }));

  const tree = new PolyTree64();
  if (margin * STEPS_IN_A_METRE >= 1) {
    const offset = new ClipperOffset(2, tolerance * STEPS_IN_A_METRE);
    offset.addPaths(
      Clipper.union(rings.map(inSteps), FillRule.Positive),
      JoinType.Round,
      EndType.Polygon,
    );
    offset.addPaths(lines.map(inSteps), JoinType.Round, EndType.Round);
    offset.execute(margin * STEPS_IN_A_METRE, tree);
  } else {
    Clipper.booleanOpWithPolyTree(
      ClipType.Union,
      rings.map(inSteps),
      null,
      tree,
      FillRule.Positive,
    );
  }
  const polygonsIn = (hole: PolyPath64): Vec2[][][] =>
    childrenOf(hole).flatMap((outer) => [
      [outer, ...childrenOf(outer)].map(inMetres),
      ...childrenOf(outer).flatMap(polygonsIn),
    ]);
  return polygonsIn(tree);
}

const childrenOf = (path: PolyPath64) =>
  Array.from({ length: path.count }, (_, at) => path.child(at));
