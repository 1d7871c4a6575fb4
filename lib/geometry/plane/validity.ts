import type { Position } from '../shape.ts';
import type { Vec2 } from '../space.ts';
import { signedArea } from './hull.ts';
import { laidFlat } from './triangles.ts';

/** What is wrong with a polygon, to follow its name in a message. Rings may be open or closed. */
export async function checkPolygon(
  rings: readonly (readonly Position[])[],
): Promise<string | undefined> {
  const corners = rings.map((ring) => new Set(ring.map(({ x, y, z }) => `${x} ${y} ${z}`)).size);
  const fewest = corners.reduce((least, count) => Math.min(least, count), corners[0] ?? 0);
  if (fewest < 3) return `needs at least 3 different vertices in each ring, and has ${fewest}`;

  const closed = rings.map(closeRing);
  const seen = laidFlat(closed);
  const { buffer, crossingOf } = await import('./jsts.ts');
  const crossing = seen.map(crossingOf).find(Boolean);
  if (crossing) {
    const place = ` near (${+crossing.x.toFixed(3)} m, ${+crossing.y.toFixed(3)} m)`;
    return `crosses or touches itself${seen === closed ? place : ''}`;
  }
  if (rings.length === 1) return undefined;

  // Simple Features forbids a hole that runs along the outer ring. It does no harm, so areas decide.
  const areaOf = (ring: readonly Vec2[]) => Math.abs(signedArea(ring));
  const joinedArea = (parts: typeof seen) =>
    buffer(
      parts.map((ring) => ({ kind: 'polygon', rings: [ring] })),
      0,
      0,
    )
      .flatMap((polygon) => polygon.map((ring, at) => (at === 0 ? 1 : -1) * areaOf(ring)))
      .reduce((sum, area) => sum + area, 0);
  const [outer, holes] = [
    areaOf(seen[0]!),
    seen.slice(1).reduce((sum, ring) => sum + areaOf(ring), 0),
  ];
  if (joinedArea(seen) > outer + SMALLEST_AREA)
    return 'has a hole that is not within its outer ring';
  if (joinedArea(seen.slice(1)) < holes - SMALLEST_AREA) return 'has holes that overlap';
  return outer - holes < SMALLEST_AREA ? 'has no area outside its holes' : undefined;
}

const SMALLEST_AREA = 1e-6;

export function closeRing<Point extends Position>(ring: readonly Point[]): readonly Point[] {
  const [first, last] = [ring[0], ring.at(-1)];
  return !first || (first.x === last?.x && first.y === last.y && first.z === last.z)
    ? ring
    : [...ring, first];
}
