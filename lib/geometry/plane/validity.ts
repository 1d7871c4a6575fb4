import { gapBetweenSimplices } from '../distance/simplex.ts';
import { ROUNDING } from '../ranges.ts';
import type { Position } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { signedArea } from './hull.ts';
import { MeasuredPath } from './paths.ts';
import { laidFlat } from './triangles.ts';
import type { Ring } from './union.ts';

/** What is wrong with a polygon, to follow its name in a message. Rings may be open or closed. */
export async function checkPolygon(
  rings: readonly (readonly Position[])[],
): Promise<string | undefined> {
  const corners = rings.map((ring) => new Set(ring.map(({ x, y, z }) => `${x} ${y} ${z}`)).size);
  const fewest = corners.reduce((least, count) => Math.min(least, count), corners[0] ?? 0);
  if (fewest < 3) return `needs at least 3 different vertices in each ring, and has ${fewest}`;

  const closed = rings.map(closeRing);
  const seen = laidFlat(closed);
  for (const ring of seen) {
    const crossing = await crossingOf(ring);
    const place =
      crossing && seen === closed
        ? ` near (${+crossing.x.toFixed(3)} m, ${+crossing.y.toFixed(3)} m)`
        : '';
    if (crossing) return `crosses or touches itself${place}`;
    if (Math.abs(signedArea(ring)) <= ROUNDING) return 'has a ring with no area';
  }
  return rings.length > 1 ? checkHoles(seen[0]!, seen.slice(1)) : undefined;
}

export function closeRing<Point extends Position>(ring: readonly Point[]): readonly Point[] {
  const [first, last] = [ring[0], ring.at(-1)];
  return !first || (first.x === last?.x && first.y === last.y && first.z === last.z)
    ? ring
    : [...ring, first];
}

/** A place where two edges meet that are not neighbours. */
async function crossingOf(ring: Ring): Promise<Vec2 | undefined> {
  const edges = ring
    .slice(1)
    .map(
      (end, at) =>
        [
          { ...ring[at]!, z: 0 },
          { ...end, z: 0 },
        ] as const,
    )
    .filter(([a, b]) => a.x !== b.x || a.y !== b.y);
  if (edges.length < 4) return undefined;
  const boxes = edges.map(
    ([a, b]) =>
      [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)] as const,
  );
  const index = new (await import('flatbush')).default(edges.length);
  for (const box of boxes) index.add(...box);
  index.finish();
  for (const [at, box] of boxes.entries()) {
    for (const other of index.search(...box)) {
      if (other <= at + 1 || other - at === edges.length - 1) continue;
      const gap = gapBetweenSimplices(edges[at]!, edges[other]!);
      if (gap.distance <= ROUNDING / 10) return gap.start;
    }
  }
  return undefined;
}

/** Simple Features forbids a hole that runs along the outer ring. It does no harm, so areas decide. */
async function checkHoles(outer: Ring, holes: readonly Ring[]): Promise<string | undefined> {
  const { STEPS_IN_A_METRE, unionOf, wound } = await import('./union.ts');
  const sumOf = (rings: readonly Ring[], size: (ring: Ring) => number) =>
    rings.reduce((sum, ring) => sum + size(ring), 0);
  const joinedArea = (rings: readonly Ring[]) =>
    sumOf(unionOf(rings.map((ring) => wound(ring, 1))).flat(), signedArea);
  const rounding =
    sumOf([outer, ...holes], (ring) => new MeasuredPath(ring).length) / STEPS_IN_A_METRE;
  const [whole, taken] = [
    Math.abs(signedArea(outer)),
    sumOf(holes, (ring) => Math.abs(signedArea(ring))),
  ];
  if (joinedArea([outer, ...holes]) > whole + rounding)
    return 'has a hole that is not within its outer ring';
  if (joinedArea(holes) < taken - rounding) return 'has holes that overlap';
  return whole - taken < rounding ? 'has no area outside its holes' : undefined;
}
