import { describe, expect, it } from 'vitest';
import { cablesTarget } from '../../../lib/geometry/cables/cable-target.ts';
import { Catenary, catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { isSmall } from '../../../lib/geometry/box-size.ts';
import { gapBetweenBoxes } from '../../../lib/geometry/boxes.ts';
import {
  boxHolding,
  forSpans,
  leastOf,
  PlainCable,
  randomNumbers,
  SPAN_KINDS,
} from '../../support/plain-cables.ts';

const targetFor = (cables) => cablesTarget(cables.map((data) => new Catenary(data)));

describe.each(Object.keys(SPAN_KINDS))('the distance to %s cables', (kind) => {
  it('is that of a plain search, near and far, with or without a limit', () => {
    forSpans(kind, 10, (cables, random) => {
      const [target, plain] = [targetFor(cables), cables.map((data) => new PlainCable(data))];
      for (const reach of [0.05, 1, 5, 30, 300, 5000].flatMap((reach) => [reach, reach, reach])) {
        const point = plain[0].pointNear(random, reach);
        const expected = Math.min(...plain.map((cable) => cable.distanceTo(point)));
        const found = target.distanceTo(...point);
        expect(found).toBeCloseTo(expected, 4);
        expect(target.distanceTo(...point, found)).toBe(found);
        expect(target.distanceTo(...point, found * 0.99)).toBeGreaterThan(found * 0.99);

        const { x, y, z } = target.closestTo({ x: point[0], y: point[1], z: point[2] });
        expect(Math.hypot(x - point[0], y - point[1], z - point[2])).toBeCloseTo(expected, 4);
        expect(target.distanceTo(x, y, z)).toBeLessThan(1e-5);
      }
    });
  });

  it('has a lower bound for a box that is never too high, and within 5 cm for a large one', () => {
    forSpans(kind, 10, (cables, random) => {
      const [target, plain] = [targetFor(cables), cables.map((data) => new PlainCable(data))];
      for (let i = 0; i < 15; i++) {
        const box = boxHolding(plain[0].pointNear(random, 25), random, i % 2 ? 60 : 4);
        const gapFrom = ([x, y, z]) =>
          gapBetweenBoxes(box, { minX: x, minY: y, minZ: z, maxX: x, maxY: y, maxZ: z });
        const gap = Math.min(...plain.map((cable) => leastOf((share) => gapFrom(cable.at(share)))));
        expect(target.lowerBound(box)).toBeLessThanOrEqual(gap + 1e-6);
        expect(target.lowerBound(box)).toBeGreaterThan(isSmall(box) ? gap * 0.7 - 5 : gap - 0.05);
      }
    });
  });
});

it('finds the nearer side of a deep loop from a point between its sides', () => {
  const hanging = {
    from: { x: 0, y: 0 },
    to: { x: 10, y: 0 },
    offset1: 0,
    z1: 0,
    offset2: 0,
    z2: 0,
  };
  const loop = catenaryWithSag(hanging, 40);
  const [target, plain] = [cablesTarget([loop]), new PlainCable(loop.data)];
  for (const point of [4.9, 5, 5.1].flatMap((x) => [5, -10, -38, -39.5].map((z) => [x, 0, z]))) {
    expect(target.distanceTo(...point)).toBeCloseTo(plain.distanceTo(point), 5);
  }
});

it('measures to a straight wire, however steep', () => {
  const hanging = {
    from: { x: 0, y: 0 },
    to: { x: 7, y: 0 },
    offset1: 0,
    z1: 0,
    offset2: 0,
    z2: 24,
  };
  const target = cablesTarget([catenaryWithSag(hanging, 0)]);
  expect(target.distanceTo(7, 0, 0)).toBeCloseTo((7 * 24) / 25, 6);
  expect(target.distanceTo(7, 3, 28)).toBeCloseTo(5, 6);
});

it('measures to the nearest of many spans', () => {
  const random = randomNumbers(7);
  const cables = Array.from({ length: 60 }, () => {
    const from = { x: random(0, 900), y: random(0, 900) };
    const to = { x: from.x + random(20, 90), y: from.y + random(-90, 90) };
    return { from, to, offset1: 0, z1: 10, offset2: 1, z2: 14, constant: 300, swing: 0 };
  });
  const [all, each] = [targetFor(cables), cables.map((data) => targetFor([data]))];
  for (let i = 0; i < 100; i++) {
    const [x, y, z] = [random(-50, 950), random(-50, 950), random(0, 30)];
    const distances = each.map((one) => one.distanceTo(x, y, z));
    const least = Math.min(...distances);
    expect(all.distanceTo(x, y, z)).toBe(least);
    expect(all.distanceTo(x, y, z, least)).toBe(least);
    expect(all.closestTo({ x, y, z })).toEqual(
      each[distances.indexOf(least)].closestTo({ x, y, z }),
    );
    expect(all.lowerBound(boxHolding([x, y, z], random, 50))).toBeLessThanOrEqual(least);
  }
});
