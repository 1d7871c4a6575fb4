import { describe, expect, it } from 'vitest';
import { Random } from '../../../lib/demo/random.ts';
import { fitWires } from '../../../lib/lidar/fit/fit-wires.ts';

/** Points on z = z0 + c (cosh((s - low) / c) - 1), worked out here and not by the product. */
function wire({ t = 0, z0 = 10, c = 600, low = 40, from = 0, to = 80, step = 0.4, ...rest } = {}) {
  const { noise = 0.02, drift = 0, bow = 0 } = rest;
  const random = new Random(Math.round(100 * t), Math.round(100 * z0), Math.round(from));
  return Array.from({ length: Math.floor((to - from) / step) }, (_, at) => {
    const s = from + (at + random.next()) * step;
    const aside = t + drift * s + 4 * bow * (s / to) * (1 - s / to);
    const z = z0 + c * (Math.cosh((s - low) / c) - 1);
    return { s, t: aside + noise * random.normal(), z: z + noise * random.normal() };
  });
}

const wires = (offsets, options) => offsets.flatMap((t) => wire({ t, ...options }));
const offsetsOf = ({ wires }) => wires.map(({ offset1 }) => Math.round(10 * offset1) / 10 + 0);

function cloud(count, [fromS, toS], across, seed = 1) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => ({
    s: random.between(fromS, toS),
    t: random.within(across),
    z: 10 + random.within(across),
  }));
}

describe('a fitted wire', () => {
  it('has the published sag of a 1,000 m span, which a parabola misses by 33 cm', () => {
    const [fitted] = fitWires(wire({ c: 2000, low: 500, to: 1000, step: 1 }), 1000).wires;
    expect(fitted.sag).toBeCloseTo(62.83, 1);
    expect(fitted.z1).toBeCloseTo(72.83, 1);
  });

  it('follows a long steep catenary, which is not symmetric', () => {
    const heightAt = (s) => 10 + 1200 * (Math.cosh((s + 300) / 1200) - 1);
    const fit = fitWires(wire({ c: 1200, low: -300, to: 700, step: 1 }), 700);
    const sag = (heightAt(0) + heightAt(700)) / 2 - heightAt(350);
    const expected = { z1: heightAt(0), z2: heightAt(700), sag };
    expect(fit.wires).toHaveLength(1);
    for (const [key, value] of Object.entries(expected))
      expect(fit.wires[0][key]).toBeCloseTo(value, 1);
  });

  it('says how many points it has, how well they fit, and how much of it is seen', () => {
    const [fitted] = fitWires([...wire({ to: 30 }), ...wire({ from: 50 })], 80).wires;
    expect(fitted.points).toBe(150);
    expect(fitted.rms).toBeCloseTo(0.02 * Math.SQRT2, 2);
    expect(fitted.seen).toBe(0.75);
  });

  it('is carried on to a pole beyond the survey', () => {
    const {
      wires: [fitted],
      problem,
    } = fitWires(wire({ to: 50 }), 80);
    expect(problem).toBeUndefined();
    expect(Math.abs(fitted.z2 - 11.334)).toBeLessThan(0.1);
  });

  it('is found through a tree that is wrongly classed as wire', () => {
    const fit = fitWires([...wires([-1, 1]), ...cloud(1500, [30, 38], 2)], 80);
    expect(offsetsOf(fit)).toEqual([-1, 1]);
  });

  it('is named from left to right, and upward', () => {
    const fit = fitWires([...wire({ t: 1 }), ...wire({ t: -1, z0: 12 }), ...wire({ t: -1 })], 80);
    const places = fit.wires.map(({ name, offset1, z1 }) => [
      name,
      Math.round(offset1),
      Math.round(z1),
    ]);
    expect(places).toEqual([
      ['W1', -1, 11],
      ['W2', -1, 13],
      ['W3', 1, 11],
    ]);
  });

  it('may change its place between two constructions', () => {
    const points = [-1, 0, 1].flatMap((t) =>
      wire({ t, drift: -t / 80, low: 40 - 8 * t, z0: 10 + t / 2 }),
    );
    const fit = fitWires(points, 80);
    expect([offsetsOf(fit).sort(), fit.problem]).toEqual([[-1, 0, 1], undefined]);
  });
});

describe('close conductors', () => {
  it('are one wire through their middle, however unevenly they are seen', () => {
    expect(
      offsetsOf(fitWires([...wire({ t: 0.8, step: 0.2 }), ...wire({ t: 1.2, step: 1.5 })], 80)),
    ).toEqual([1]);
  });

  it('are one wire in a bundle of four', () => {
    const fit = fitWires(
      [9.775, 10.225].flatMap((z0) => wires([-0.225, 0.225], { z0 })),
      80,
    );
    expect(offsetsOf(fit)).toEqual([0]);
    expect(fit.wires[0].z1).toBeCloseTo(11.334, 1);
  });

  it('are one wire when noise all but joins them', () => {
    for (const middle of [-3, -2, -1, 0, 1, 2, 3]) {
      const fit = fitWires(wires([middle - 0.2, middle + 0.2], { noise: 0.08 }), 80);
      expect(fit.wires).toHaveLength(1);
      expect(Math.abs(fit.wires[0].offset1 - middle)).toBeLessThan(0.08);
    }
  });

  it('stay apart at 0.6 m, and in a row too long for a bundle', () => {
    expect(offsetsOf(fitWires(wires([0, 0.6]), 80))).toEqual([0, 0.6]);
    expect(offsetsOf(fitWires(wires([-0.6, -0.2, 0.2, 0.6]), 80))).toEqual([-0.6, -0.2, 0.2, 0.6]);
  });
});

describe('no wire is given', () => {
  it.each([
    ['with no points', [], /no points along it/],
    ['among stray points', cloud(300, [0, 80], 5), /form no wire/],
    [
      'through two wrongly classed trees',
      [...cloud(1000, [10, 18], 3), ...cloud(1000, [60, 68], 3, 2)],
      /form no wire/,
    ],
    ['for a line that only crosses', wires([-40, -39, -38], { drift: 1 }), /form no wire/],
    ['from a quarter of the span', wires([-1, 1], { to: 20 }), /too little .* from 4 m to 20 m/],
    ['for a line that is far to one side', wires([9, 10]), /9 m to its right/],
    ['for a curve that is bent upward', wire({ c: -300 }), /too little|form no wire|bend/],
  ])('%s', (_, points, reason) => {
    expect(fitWires(points, 80)).toEqual({ wires: [], problem: expect.stringMatching(reason) });
  });

  it.each([
    [600, 0.4],
    [2000, 0.4],
    [600, 0.8],
    [3000, 0.8],
    [1000, 1.5],
    [4000, 1.5],
  ])('along a wrongly classed hedge of %i points, %d m to each side', (count, across) => {
    expect(fitWires(cloud(count, [0, 80], across), 80).wires).toEqual([]);
  });

  it.each([30, 50, 80, 110, 135])('when a pole %i m along is not in the network', (pole) => {
    const part = (from, to) => {
      const z0 = 12 - 600 * (Math.cosh((to - from) / 1200) - 1);
      return wires([-1, 0, 1], { from, to, z0, low: (from + to) / 2 });
    };
    const fit = fitWires([...part(0, pole), ...part(pole, 160)], 160);
    expect(fit.wires).toEqual([]);
    expect(Math.abs(/bend (\d+) m/.exec(fit.problem)[1] - pole)).toBeLessThan(5);
  });
});

describe('a fit is in doubt', () => {
  it.each([
    [
      'when a wire is seen for a few metres',
      wire({ t: 2.5, from: 30, to: 40 }),
      /line up at offset 2.5 m/,
    ],
    [
      'when a wire left few points',
      wire({ z0: 13, step: 8 }),
      /line up at offset -?0.0 m and z 13/,
    ],
    ['when a whole wire runs past a wide gap', wire({ t: -9 }), /9 m to its left/],
    ['when a wire crosses at a fine angle', wire({ t: -4, drift: 0.1, z0: 13 }), /askew/],
    ['when many points lie on no wire', cloud(400, [0, 80], 5), /lie on none/],
  ])('%s', (_, more, reason) => {
    const fit = fitWires([...wires([-1, 1]), ...more], 80);
    expect(offsetsOf(fit)).toEqual([-1, 1]);
    expect(fit.problem).toMatch(reason);
  });

  it('when wind blew the wires well aside, but not in a breeze', () => {
    const blown = (bow) => fitWires(wire({ c: 1500, low: 150, to: 300, bow }), 300);
    expect(blown(0.4)).toMatchObject({ wires: [{ name: 'W1' }], problem: undefined });
    expect(blown(1.5).problem).toMatch(/blown a wire 1.5 m/);
  });

  it('but not for a neighbouring line on poles of its own', () => {
    const other = [
      ...wires([10, 11], { to: 35, low: 0 }),
      ...wires([10, 11], { from: 35, low: 70 }),
    ];
    const fit = fitWires([...wires([-1, 1]), ...other], 80);
    expect([offsetsOf(fit), fit.problem]).toEqual([[-1, 1], undefined]);
  });
});
