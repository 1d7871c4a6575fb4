import { expect, it } from 'vitest';
import { lineVolume } from '../../../lib/geometry/volumes/line-volume.ts';
import { enclosedVolume, isClosed } from '../../support/meshes.ts';
import { boxHolding, boxTestsHold, randomNumbers } from '../../support/plain-cables.ts';

const extents = { longitudinal: 1, transverse: 2, vertical: 3 };
const at = (x, y, z) => ({ x, y, z });

function plainLegHolds([a, b], [x, y, z]) {
  const [bearing, length] = [Math.atan2(b.y - a.y, b.x - a.x), Math.hypot(b.y - a.y, b.x - a.x)];
  const along = (x - a.x) * Math.cos(bearing) + (y - a.y) * Math.sin(bearing);
  const across = (y - a.y) * Math.cos(bearing) - (x - a.x) * Math.sin(bearing);
  const height = a.z + (b.z - a.z) * Math.min(1, Math.max(0, along / length));
  return along >= -1 && along <= length + 1 && Math.abs(across) <= 2 && Math.abs(z - height) <= 3;
}

it.each([1, 2, 3, 4])('holds what a box along each leg does, on the line of seed %i', (seed) => {
  const random = randomNumbers(seed);
  const line = Array.from({ length: 12 }, () => at(random(0, 40), random(0, 40), random(0, 15)));
  const legs = line.slice(1).map((end, i) => [line[i], end]);
  const volume = lineVolume(legs, extents);
  const points = Array.from({ length: 2000 }, () => [
    random(-3, 43),
    random(-3, 43),
    random(-4, 19),
  ]);
  const expected = points.map((point) => legs.some((leg) => plainLegHolds(leg, point)));
  expect(points.map((point) => volume.contains(...point))).toEqual(expected);
  expect(expected).toContain(true);
  expect(
    points.filter((point) => !boxTestsHold(volume, point, boxHolding(point, random, 5))),
  ).toEqual([]);

  const length = legs.reduce((sum, [a, b]) => sum + Math.hypot(a.x - b.x, a.y - b.y) + 2, 0);
  expect(isClosed(volume.mesh())).toBe(true);
  expect(enclosedVolume(volume.mesh())).toBeCloseTo(length * 4 * 6, 3);
});

it('follows a leg over a ridge', () => {
  const volume = lineVolume([[at(0, 0, 0), at(21, 0, 42), at(42, 0, 0)]], extents);
  expect([45, 45.01, 39, 38.99].map((z) => volume.contains(21, 0, z))).toEqual([
    true,
    false,
    true,
    false,
  ]);
  expect(volume.bounds.maxZ).toBeCloseTo(45);
});

it('skips a repeated vertex, and stands a square post on an upright leg', () => {
  const [a, b, c] = [at(0, 0, 0), at(10, 0, 0), at(10, 0, 20)];
  const volume = lineVolume(
    [
      [a, a],
      [a, b],
      [b, c],
    ],
    extents,
  );
  expect(volume.contains(-1.5, 0, 0)).toBe(false);
  expect(volume.contains(12, -2, 23)).toBe(true);
  expect(lineVolume([[a, a]], extents).contains(2, 2, 3)).toBe(true);
});
