import { describe, expect, it } from 'vitest';
import { regionNearCables, regionNearSweep } from '../../../lib/geometry/cables/cable-regions.ts';
import { Catenary, catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import {
  boxHolding,
  boxTestsHold,
  dot,
  forSpans,
  PlainCable,
  plus,
  signedDistance,
  SPAN_KINDS,
} from '../../support/plain-cables.ts';

/** Measures to the area between cable and chord, in the half plane along and out from the chord. */
function plainSweep(cable) {
  const chord = plus(cable.end, cable.start, -1);
  const axis = chord.map((part) => part / Math.hypot(...chord));
  const turned = (point) => {
    const relative = plus(point, cable.start, -1);
    return [dot(relative, axis), Math.hypot(...plus(relative, axis, -dot(relative, axis)))];
  };
  const outline = Array.from({ length: 801 }, (_, i) => turned(cable.at(i / 800)));
  return (point) => Math.max(0, signedDistance(turned(point), outline));
}

describe.each(Object.keys(SPAN_KINDS))('round %s cables', (kind) => {
  it('a radius holds a point when it is a hair longer than the distance, and not shorter', () => {
    forSpans(kind, 10, (cables, random) => {
      const catenaries = cables.map((data) => new Catenary(data));
      const plain = cables.map((data) => new PlainCable(data));
      for (let i = 0; i < 12; i++) {
        const point = plain[0].pointNear(random, 0.05 + 30 * random() ** 2);
        const distance = Math.min(...plain.map((cable) => cable.distanceTo(point)));
        const region = regionNearCables(catenaries, distance + 1e-4);
        expect(region.contains(...point)).toBe(true);
        expect(region.meets(boxHolding(point, random, i % 2 ? 3 : 60))).toBe(true);
        expect(regionNearCables(catenaries, distance * 0.999).contains(...point)).toBe(false);
      }
    });
  });

  it('the sweep does so too', () => {
    forSpans(kind, 10, ([data], random) => {
      const [catenary, plain] = [new Catenary(data), new PlainCable(data)];
      const distanceTo = plainSweep(plain);
      for (let i = 0; i < 25; i++) {
        const point = plain.pointNear(random, (2 * catenary.sag + 5) * random());
        const distance = distanceTo(point);
        const region = regionNearSweep([catenary], distance + 0.002);
        expect(region.contains(...point)).toBe(true);
        expect(region.meets(boxHolding(point, random, i % 2 ? 3 : 60))).toBe(true);
        if (distance < 0.002) continue;
        expect(regionNearSweep([catenary], distance - 0.002).contains(...point)).toBe(false);
      }
    });
  });

  it.each([regionNearCables, regionNearSweep])('the box tests of %o lose no point', (regionOf) => {
    const seen = { enclosed: 0, missed: 0 };
    forSpans(kind, 10, (cables, random) => {
      const radius = random(0.1, 10);
      const region = regionOf(
        cables.map((data) => new Catenary(data)),
        radius,
      );
      const plain = new PlainCable(cables[0]);
      const wrong = Array.from({ length: 400 }, () => plain.pointNear(random, radius * 2)).filter(
        (point) => {
          const box = boxHolding(point, random, radius * 2);
          seen.enclosed += region.encloses(box);
          seen.missed += !region.meets(box);
          return !boxTestsHold(region, point, box);
        },
      );
      expect(wrong).toEqual([]);
    });
    expect(Math.min(seen.enclosed, seen.missed)).toBeGreaterThan(20);
  });
});

describe('on a diagonal span that sags 8 m', () => {
  const ends = { offset1: 0, z1: 30, offset2: 0, z2: 30 };
  const cable = catenaryWithSag({ from: { x: 0, y: 0 }, to: { x: 200, y: 200 }, ...ends }, 8);
  const box = (x, y, z) => ({ minX: x, minY: y, minZ: z, maxX: x + 9, maxY: y + 9, maxZ: z + 1 });

  it('the boundary counts as inside', () => {
    expect(regionNearCables([cable], 2).contains(100, 100, 20)).toBe(true);
    expect(regionNearCables([cable], 0).contains(200, 200, 30)).toBe(true);
    expect(regionNearSweep([cable], 2).contains(100, 100, 40)).toBe(true);
    expect(regionNearSweep([cable], 2).contains(100, 100, 40.001)).toBe(false);
  });

  it('boxes beside the wire, and under its ends, are ruled out', () => {
    for (const region of [regionNearCables([cable], 2), regionNearSweep([cable], 2)]) {
      expect(region.meets(box(150, 50, 25))).toBe(false);
      expect(region.meets(box(0, 0, 24))).toBe(false);
      expect(region.meets(box(95, 95, 19.1))).toBe(true);
    }
  });
});
