import fc from 'fast-check';
import { expect, it } from 'vitest';
import { catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { closestPoints } from '../../../lib/geometry/distance/closest.ts';
import { targetOf } from '../../../lib/geometry/distance/target.ts';
import { rectangularVolume } from '../../../lib/geometry/volumes/cable-volumes.ts';
import { boxVolume } from '../../../lib/geometry/volumes/prism.ts';

const box = (x, size) => [
  { kind: 'volume', volume: boxVolume({ x, y: 0, z: 0 }, { x: size, y: size, z: size }) },
];
const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100);

it('takes a volume as solid, from either side', () => {
  const line = [
    {
      kind: 'line',
      points: [
        { x: -1, y: 0, z: 0 },
        { x: 1, y: 1, z: 1 },
      ],
    },
  ];
  for (const inner of [line, box(1, 1), [{ kind: 'point', point: { x: 0, y: 0 } }]]) {
    expect(closestPoints(inner, box(0, 5)).distance).toBe(0);
    expect(closestPoints(box(0, 5), inner).distance).toBe(0);
  }
  expect(closestPoints(box(0, 5), box(9, 1)).distance).toBe(3);
});

it('measures to a volume around a steep, blown-out cable as a walk along its sections does', () => {
  const hanging = {
    from: { x: 0, y: 0 },
    to: { x: 200, y: 0 },
    offset1: 0,
    offset2: 0,
    z1: 0,
    z2: 70,
    swing: 0.6,
  };
  const cable = catenaryWithSag(hanging, 9);
  const shapes = [{ kind: 'volume', volume: rectangularVolume([cable], { width: 3, height: 2 }) }];
  const sections = Array.from({ length: 20_001 }, (_, at) => cable.pointAt(at / 20_000));
  const past = (offset, reach) => Math.max(0, Math.abs(offset) - reach);
  fc.assert(
    fc.property(between(-20, 220), between(-15, 15), between(-15, 15), (x, y, above) => {
      const z = x * 0.35 + above;
      const slow = sections.reduce(
        (best, at) => Math.min(best, Math.hypot(at.x - x, past(at.y - y, 3), past(at.z - z, 2))),
        Infinity,
      );
      expect(Math.abs(targetOf(shapes).distanceTo(x, y, z) - slow)).toBeLessThan(0.001);
      expect(
        Math.abs(closestPoints([{ kind: 'point', point: { x, y, z } }], shapes).distance - slow),
      ).toBeLessThan(0.001);
    }),
    { seed: 9, numRuns: 150 },
  );
});
