import { describe, expect, it } from 'vitest';
import { sceneSettings } from '../../../lib/demo/options.ts';
import { buildScene } from '../../../lib/demo/scene/scene.ts';
import { fitScene, score } from './truth.ts';

const HARD = {
  spans: 12,
  noise: 0.03,
  missingWires: 0.3,
  crossing: true,
  strayPoints: 20,
  poleError: 3,
};

const SEEDS = [101, 102, 103, 104, 105];

describe('with noise, gaps, crossing lines, stray points and misplaced poles', () => {
  it.each([
    ['flat', {}],
    ['triangle', { layout: 'triangle' }],
    ['vertical', { layout: 'vertical' }],
    ['stacked', { layout: 'stacked' }],
    ['twin', { layout: 'twin' }],
    ['steep', { relief: 5 }],
    ['short', { spanLength: [20, 40], poleError: 2 }],
    ['long', { spanLength: [200, 450], layout: 'twin', relief: 3, spans: 3 }],
    ['thinly scanned', { density: 1 }],
  ])('%s spans have 98 in 100 wires found, and none invented', (_, options) => {
    const fits = SEEDS.flatMap((seed) => fitScene({ ...HARD, ...options, seed }));
    const { wires, found, invented, silentlyMissed, listed } = score(fits);
    expect(found / wires).toBeGreaterThanOrEqual(0.98);
    expect({ invented, silentlyMissed }).toEqual({ invented: 0, silentlyMissed: 0 });
    expect(listed / fits.length).toBeLessThan(0.1);
  });

  it('has angle poles and steep spans among those scenes', () => {
    const spans = SEEDS.flatMap(
      (seed) =>
        buildScene(sceneSettings({ ...HARD, relief: 5, seed, encroaching: 0, falling: 0 })).spans,
    );
    const turns = spans.slice(1).map(({ frame }, at) => {
      const before = spans[at].frame;
      if (before.to.x !== frame.from.x) return 0;
      return Math.acos(frame.alongX * before.alongX + frame.alongY * before.alongY);
    });
    const slopes = spans.map(
      ({ pole1, pole2, frame }) => Math.abs(pole2.z - pole1.z) / frame.length,
    );
    expect(turns.some((turn) => turn > 0.2 && turn < 0.6)).toBe(true);
    expect(Math.max(...slopes)).toBeGreaterThan(0.2);
  });
});
