import { describe, expect, it } from 'vitest';
import { Catenary, catenaryWithSag } from '../../../lib/geometry/cables/catenary.ts';
import { boxAround } from '../../../lib/geometry/boxes.ts';
import { between, distance } from '../../../lib/geometry/vectors.ts';
import { forSpans, PlainCable, SPAN_KINDS } from '../../support/plain-cables.ts';

const level = { from: { x: 0, y: 0 }, to: { x: 1000, y: 0 }, offset1: 0, z1: 0, offset2: 0, z2: 0 };
const vector = ([x, y, z]) => ({ x, y, z });

// From the catenary tests of OverheadTransmissionLineSoftware/Models: tension 1000, weight 0.5.
describe('published catenaries', () => {
  it('match on a level span', () => {
    const { sag, length, curve } = new Catenary({ ...level, constant: 2000, swing: 0 });
    expect(sag).toBeCloseTo(62.83, 2);
    expect(length).toBeCloseTo(1010.45, 2);
    expect(1000 * curve.tensionRatioAt(0)).toBeCloseTo(1031.41, 2);
  });

  it('match on a span that rises 500', () => {
    const { length, curve } = new Catenary({ ...level, z2: 500, constant: 2000, swing: 0 });
    expect(length).toBeCloseTo(1127.39, 2);
    expect(1000 * curve.tensionRatioAt(curve.run)).toBeCloseTo(1275.78, 2);
  });

  it('match when blown out by 45°, to the right of the span', () => {
    const middle = new Catenary({ ...level, constant: 2000, swing: Math.PI / 4 }).pointAt(0.5);
    expect([middle.x, -middle.y, middle.z].map((part) => part.toFixed(1))).toEqual([
      '500.0',
      '44.4',
      '-44.4',
    ]);
  });
});

describe.each(Object.keys(SPAN_KINDS))('a %s catenary', (kind) => {
  it("has the textbook curve's points, length, mean tension and bounds", () => {
    forSpans(kind, 8, ([data]) => {
      const [catenary, plain] = [new Catenary(data), new PlainCable(data)];
      const points = Array.from({ length: 2001 }, (_, i) => vector(plain.at(i / 2000)));
      const apart = points.map((point, i) => distance(point, catenary.pointAt(i / 2000)));
      expect(Math.max(...apart)).toBeLessThan(1e-5);

      const steps = points.slice(1).map((point, i) => distance(point, points[i]));
      const length = steps.reduce((a, b) => a + b);
      const pull = steps.reduce((sum, step) => sum + (step * step * 2000) / plain.run, 0);
      expect(catenary.length).toBeCloseTo(length, 3);
      expect(catenary.curve.meanTensionRatio).toBeCloseTo(pull / length, 4);
      for (const [side, value] of Object.entries(boxAround(points))) {
        expect(catenary.bounds[side]).toBeCloseTo(value, 3);
      }
    });
  });

  it('is found again from its sag, and rebuilt from JSON', () => {
    forSpans(kind, 20, ([data]) => {
      const catenary = new Catenary(data);
      const found = catenaryWithSag(data, catenary.sag);
      expect(found.data.constant / data.constant).toBeCloseTo(1, 6);
      expect(new Catenary(JSON.parse(JSON.stringify(found.data))).pointAt(0.3)).toEqual(
        found.pointAt(0.3),
      );
    });
  });

  it('keeps its curve when it is sliced or carried on', () => {
    forSpans(kind, 20, ([data], random) => {
      const [start, end] = [random(-0.2, 0.4), random(0.5, 1.2)];
      const middle = new Catenary(data).slice(start, end).pointAt(0.5);
      const expected = vector(new PlainCable(data).at((start + end) / 2));
      expect(distance(middle, expected)).toBeLessThan(1e-5);
    });
  });

  it('gives a line that is within the tolerance', () => {
    forSpans(kind, 5, ([data]) => {
      const [points, plain] = [new Catenary(data).points(0.01), new PlainCable(data)];
      const apart = points.slice(1).map((point, i) => {
        const expected = vector(plain.at((i + 0.5) / (points.length - 1)));
        return distance(between(points[i], point, 0.5), expected);
      });
      expect(Math.max(...apart)).toBeLessThanOrEqual(0.01);
    });
  });
});

it('hangs a wire with no sag along its chord', () => {
  const straight = catenaryWithSag({ ...level, z2: 3000 }, 0);
  expect(distance(straight.pointAt(0.25), { x: 250, y: 0, z: 750 })).toBeLessThan(1e-5);
  expect(straight.length).toBeCloseTo(Math.hypot(1000, 3000), 6);
});

it('refuses a span with no length, and a sag that no wire has', () => {
  expect(() => catenaryWithSag({ ...level, to: level.from }, 1)).toThrow('apart in plan');
  expect(() => catenaryWithSag(level, 1e7)).toThrow('Check its sag or tension');
  expect(() => new Catenary({ ...level, constant: 1, swing: 0 })).toThrow('Check its sag');
});
