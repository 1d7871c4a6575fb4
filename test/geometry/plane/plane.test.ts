import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { closestPoints } from '../../../lib/geometry/distance/closest.ts';
import { centroidOf } from '../../../lib/geometry/plane/centroid.ts';
import { convexHull, signedArea } from '../../../lib/geometry/plane/hull.ts';
import { outlineOf } from '../../../lib/geometry/plane/outline.ts';
import { triangulate } from '../../../lib/geometry/plane/triangles.ts';
import { checkPolygon, closeRing } from '../../../lib/geometry/plane/validity.ts';

const ringOf = (...xy) => closeRing(xy.map(([x, y]) => ({ x, y })));
const square = (x, y, side) => ringOf([x, y], [x + side, y], [x + side, y + side], [x, y + side]);
const pointAt = (x, y) => ({ kind: 'point', point: { x, y } });
const areaOf = (polygons) =>
  polygons.flatMap(({ rings }) => rings).reduce((sum, ring) => sum + signedArea(ring), 0);
const scatter = fc.array(
  fc.record({ x: fc.integer({ min: 600_000, max: 600_100 }), y: fc.integer({ min: 0, max: 100 }) }),
  { minLength: 1, maxLength: 30, size: 'max' },
);

describe('checkPolygon', () => {
  it.each([
    [[ringOf([0, 0], [1, 1])], /at least 3 different vertices.*has 2/],
    [[ringOf([0, 0], [4, 4], [4, 0], [0, 4])], /crosses or touches itself near \(2 m, 2 m\)/],
    [[ringOf([0, 0], [1, 1], [2, 2])], /no area/],
    [[square(0, 0, 10), square(8, 8, 4)], /hole that is not within/],
    [[square(0, 0, 10), square(1, 1, 4), square(3, 3, 4)], /holes that overlap/],
    [[square(0, 0, 10), square(0, 0, 10)], /no area/],
  ])('finds fault %#', async (rings, fault) => {
    expect(await checkPolygon(rings)).toMatch(fault);
  });

  it('takes an open ring, a hole along the edge, and a wall', async () => {
    const wall = square(0, 0, 3).map(({ x, y }) => ({ x, y: x, z: y }));
    for (const rings of [
      [square(0, 0, 1).slice(0, -1)],
      [square(0, 0, 10), square(0, 2, 3)],
      [wall],
    ]) {
      expect(await checkPolygon(rings)).toBeUndefined();
    }
  });
});

it('cuts a concave polygon with a hole into triangles of the same area', () => {
  const rings = [ringOf([0, 0], [10, 0], [10, 4], [4, 4], [4, 10], [0, 10]), square(1, 1, 2)];
  const corners = triangulate(rings).map((at) => rings.flat()[at]);
  const areas = corners.map((_, at) =>
    at % 3 ? 0 : Math.abs(signedArea(corners.slice(at, at + 3))),
  );
  expect(areas.reduce((a, b) => a + b)).toBe(60);
});

it('has every point on the left of each edge of the hull', () => {
  fc.assert(
    fc.property(scatter, (points) => {
      const hull = convexHull(points);
      return hull.every((a, at) =>
        points.every((point) => signedArea([a, hull[(at + 1) % hull.length], point]) >= 0),
      );
    }),
    { seed: 7 },
  );
});

it('weighs a centroid by area, then by length, then by count', () => {
  const line = {
    kind: 'line',
    points: [
      { x: 0, y: 0 },
      { x: 6, y: 0 },
      { x: 6, y: 2 },
    ],
  };
  const holed = { kind: 'polygon', rings: [square(0, 0, 4).toReversed(), square(0, 0, 2)] };
  expect(centroidOf([holed, line])).toEqual({
    x: expect.closeTo(7 / 3, 9),
    y: expect.closeTo(7 / 3, 9),
  });
  expect(centroidOf([line, pointAt(99, 99)])).toEqual({ x: 3.75, y: 0.25 });
  expect(centroidOf([pointAt(0, 0), pointAt(2, 4)])).toEqual({ x: 1, y: 2 });
  expect(centroidOf([])).toBeNull();
});

describe('outlineOf', () => {
  it('gives a line round ends, within a centimetre', () => {
    const line = [
      {
        kind: 'line',
        points: [
          { x: 0, y: 0 },
          { x: 70, y: 30 },
        ],
      },
    ];
    const [{ rings }] = outlineOf(line, 20, 10);
    const middles = rings[0]
      .slice(1)
      .map((b, at) => pointAt((b.x + rings[0][at].x) / 2, (b.y + rings[0][at].y) / 2));
    for (const middle of middles)
      expect(Math.abs(closestPoints([middle], line).distance - 10)).toBeLessThan(0.01);
  });

  it('fills a loop only when the circle cannot enter it', () => {
    const loop = [{ kind: 'line', points: square(0, 0, 100) }];
    expect(outlineOf(loop, 20, 1).map(({ rings }) => rings.length)).toEqual([2]);
    expect(areaOf(outlineOf(loop, 80, 0))).toBeCloseTo(10_000, 6);
  });

  it('keeps far groups apart', () => {
    expect(
      outlineOf([pointAt(0, 0), pointAt(5, 0), pointAt(0, 5), pointAt(500, 0)], 20, 2),
    ).toHaveLength(2);
  });

  it('holds every point, and is the hull for a huge radius', () => {
    fc.assert(
      fc.property(scatter, (points) => {
        const shapes = points.map(({ x, y }) => pointAt(x, y));
        const outline = outlineOf(shapes, 15, 1);
        for (const shape of shapes)
          expect(closestPoints([shape], outline).distance).toBeLessThan(1e-6);
        expect(areaOf(outlineOf(shapes, 1e9, 0))).toBeCloseTo(signedArea(convexHull(points)), 5);
      }),
      { seed: 8, numRuns: 30 },
    );
  });

  it('refuses a radius that would need too many points', () => {
    expect(() => outlineOf([{ kind: 'line', points: square(0, 0, 1e5) }], 0.01, 1)).toThrow(
      /larger concavity_radius/,
    );
  });
});
