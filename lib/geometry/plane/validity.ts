import type { Position } from '../shape.ts';
import { laidFlat } from './triangles.ts';

const FAULTS: [RegExp, string][] = [
  [/self-intersection/i, 'crosses or touches itself'],
  [/outside shell/i, 'has a hole outside its outer ring'],
  [/nested/i, 'has a hole within a hole'],
  [/disconnected/i, 'is cut in two by its holes'],
  [/duplicate/i, 'has the same ring twice'],
];

/** What is wrong with a polygon, to follow its name in a message. Rings may be open or closed. */
export async function checkPolygon(
  rings: readonly (readonly Position[])[],
): Promise<string | undefined> {
  const corners = rings.map((ring) => new Set(ring.map(({ x, y, z }) => `${x} ${y} ${z}`)).size);
  const fewest = corners.reduce((least, count) => Math.min(least, count), corners[0] ?? 0);
  if (fewest < 3) return `needs at least 3 different vertices in each ring, and has ${fewest}`;

  const closed = rings.map(closeRing);
  const seen = laidFlat(closed);
  const fault = (await import('./jsts.ts')).validationFault(seen);
  if (!fault) return undefined;
  const cause = FAULTS.find(([pattern]) => pattern.test(fault.message))?.[1] ?? 'has no area';
  return seen === closed
    ? `${cause} near (${+fault.at.x.toFixed(3)} m, ${+fault.at.y.toFixed(3)} m)`
    : cause;
}

export function closeRing<Point extends Position>(ring: readonly Point[]): readonly Point[] {
  const [first, last] = [ring[0], ring.at(-1)];
  return !first || (first.x === last?.x && first.y === last.y && first.z === last.z)
    ? ring
    : [...ring, first];
}
