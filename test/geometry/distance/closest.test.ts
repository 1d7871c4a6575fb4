import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { closestPoints } from '../../../lib/geometry/distance/closest.ts';
import { regionWithin, targetOf } from '../../../lib/geometry/distance/target.ts';

const [EAST, NORTH] = [650_000, 6_270_000];
const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);
// Whole tens make parallel, touching and degenerate cases common.
const along = fc.oneof(between(-30, 30), fc.constantFrom(-10, 0, 10));
const point = fc.record({
  x: along.map((x) => x + EAST),
  y: along.map((y) => y + NORTH),
  z: along,
});
const mix = (a, b, t) => ({
  x: a.x + (b.x - a.x) * t,
  y: a.y + (b.y - a.y) * t,
  z: a.z + (b.z - a.z) * t,
});
const flatten = ({ x, y }) => ({ x, y });

// Each comes with `at(u, v)`, which runs over it, and which is all that the slow measure knows.
const thing = fc.oneof(
  fc.tuple(point, fc.boolean()).map(([a, flat]) => ({
    flat,
    shape: { kind: 'point', point: flat ? flatten(a) : a },
    at: () => a,
    dimensions: 0,
  })),
  fc.tuple(point, point, fc.boolean()).map(([a, b, flat]) => ({
    flat,
    shape: { kind: 'line', points: flat ? [a, b].map(flatten) : [a, b] },
    at: (u) => mix(a, b, u),
    dimensions: 1,
  })),
  fc
    .tuple(point, point, point, fc.constantFrom('mesh', 'polygon', 'flat'))
    .map(([a, b, c, form]) => ({
      flat: form === 'flat',
      shape:
        form === 'mesh'
          ? {
              kind: 'mesh',
              mesh: {
                positions: Float64Array.from([a, b, c].flatMap(({ x, y, z }) => [x, y, z])),
                triangles: Uint32Array.of(0, 1, 2),
              },
            }
          : {
              kind: 'polygon',
              rings: [form === 'flat' ? [a, b, c, a].map(flatten) : [a, b, c, a]],
            },
      at: (u, v) => mix(mix(a, b, v), c, u),
      dimensions: 2,
    })),
  fc
    .tuple(
      point,
      between(5, 400),
      between(0, 6),
      between(-60, 60),
      between(0.1, 12),
      between(-1, 1),
    )
    .map(([a, length, bearing, rise, sag, swing]) => {
      const to = { x: a.x + length * Math.cos(bearing), y: a.y + length * Math.sin(bearing) };
      const catenary = catenaryWithSag(
        { from: a, to, offset1: 1, offset2: -2, z1: a.z, z2: a.z + rise, swing },
        sag,
      );
      return {
        flat: false,
        shape: { kind: 'catenary', catenary },
        at: (u) => catenary.pointAt(u),
        dimensions: 1,
      };
    }),
);

/** The least of a function on 0 to 1: the best of some samples, narrowed by golden sections. */
function least(f, samples) {
  const values = Array.from({ length: samples + 1 }, (_, i) => f(i / samples));
  const best = values.indexOf(Math.min(...values));
  let [low, high] =
    samples === 1
      ? [0, 1]
      : [Math.max(0, best - 1) / samples, Math.min(samples, best + 1) / samples];
  const inner = (from, to) => to + (from - to) * 0.381966011250105;
  let [a, b] = [inner(high, low), inner(low, high)];
  let [atA, atB] = [f(a), f(b)];
  for (let step = 0; step < 28; step++) {
    if (atA < atB) {
      high = b;
      b = a;
      atB = atA;
      atA = f((a = inner(high, low)));
    } else {
      low = a;
      a = b;
      atA = atB;
      atB = f((b = inner(low, high)));
    }
  }
  return Math.min(atA, atB, values[best]);
}

function leastOver({ at, dimensions, shape }, f) {
  if (dimensions === 0) return f(at());
  if (dimensions === 1) return least((u) => f(at(u)), shape.kind === 'catenary' ? 60 : 1);
  return least((u) => least((v) => f(at(u, v)), 1), 1);
}

const apart = (p, q, flat) =>
  Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2 + (flat ? 0 : (p.z - q.z) ** 2));
const slowlyFrom = (p, b) => leastOver(b, (q) => apart(p, q, b.flat));

describe('closestPoints', () => {
  it('agrees with a plain search within a millimetre, and ends on both shapes', () => {
    fc.assert(
      fc.property(thing, thing, (a, b) => {
        const gap = closestPoints([a.shape], [b.shape]);
        const slow = leastOver(a, (p) => leastOver(b, (q) => apart(p, q, a.flat || b.flat)));
        expect(Math.abs(gap.distance - slow)).toBeLessThan(0.001);
        expect(apart(gap.start, gap.end)).toBeCloseTo(gap.distance, 6);
        expect(Math.max(slowlyFrom(gap.start, a), slowlyFrom(gap.end, b))).toBeLessThan(0.001);
      }),
      { seed: 3, numRuns: 120 },
    );
  });

  it('gives the least of all pairs for lists', () => {
    const things = fc.array(
      thing.map(({ shape }) => shape),
      { minLength: 1, maxLength: 6 },
    );
    fc.assert(
      fc.property(things, things, (a, b) => {
        const pairs = a.flatMap((one) => b.map((other) => closestPoints([one], [other]).distance));
        expect(Math.abs(closestPoints(a, b).distance - Math.min(...pairs))).toBeLessThan(0.001);
      }),
      { seed: 4, numRuns: 40 },
    );
  });

  it('measures from inside a hole to its edge, and is null for nothing', () => {
    const square = (r) =>
      [
        [-r, -r],
        [r, -r],
        [r, r],
        [-r, r],
        [-r, -r],
      ].map(([x, y]) => ({ x, y }));
    const frame = [{ kind: 'polygon', rings: [square(10), square(4)] }];
    const from = (x) => closestPoints([{ kind: 'point', point: { x, y: 0, z: 50 } }], frame);
    expect(from(1)).toEqual({
      start: { x: 1, y: 0, z: 50 },
      end: { x: 4, y: 0, z: 50 },
      distance: 3,
    });
    expect(from(5).distance).toBe(0);
    expect(closestPoints([], frame)).toBeNull();
  });
});

describe('targets and regions', () => {
  const things = fc.array(thing, { minLength: 1, maxLength: 5 });

  it('measure from a point as a plain search does', () => {
    fc.assert(
      fc.property(things, point, between(0, 20), (all, p, limit) => {
        const target = targetOf(all.map(({ shape }) => shape));
        const slow = Math.min(...all.map((one) => slowlyFrom(p, one)));
        expect(Math.abs(target.distanceTo(p.x, p.y, p.z) - slow)).toBeLessThan(0.001);
        expect(Math.abs(apart(target.closestTo(p), p) - slow)).toBeLessThan(0.001);
        if (Math.abs(slow - limit) > 0.001)
          expect(target.distanceTo(p.x, p.y, p.z, limit) > limit).toBe(slow > limit);
      }),
      { seed: 5, numRuns: 200 },
    );
  });

  it('never rule out a box that holds a near point, nor take in one that holds a far point', () => {
    const reach = fc.array(between(0, 4), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(things, point, reach, between(0, 30), (all, { x, y, z }, r, radius) => {
        const shapes = all.map(({ shape }) => shape);
        const box = {
          minX: x - r[0],
          minY: y - r[1],
          minZ: z - r[2],
          maxX: x + r[3],
          maxY: y + r[4],
          maxZ: z + r[5],
        };
        const [target, region] = [targetOf(shapes), regionWithin(shapes, radius)];
        const distance = target.distanceTo(x, y, z);
        expect(target.lowerBound(box)).toBeLessThanOrEqual(distance + 1e-7);
        expect(region.contains(x, y, z)).toBe(distance <= radius + 1e-7);
        expect(distance <= radius ? region.meets(box) : !region.encloses(box)).toBe(true);
      }),
      { seed: 6, numRuns: 1000 },
    );
  });
});
