import type { SceneSettings } from '../options.ts';
import { smoothNoise, STREAM } from '../random.ts';

export const CRS = 'EPSG:32610';
export const ORIGIN = { x: 680_120, y: 4_290_230 };

export interface Land {
  groundAt(x: number, y: number): number;
  /** From 0 in open meadow to 1 in a wood. */
  woodedAt(x: number, y: number): number;
  /** From -1 for dry grass to 1 for lush. */
  greennessAt(x: number, y: number): number;
}

export function makeLand({ seed, relief }: SceneSettings): Land {
  const noise = (size: number, stream: number) => smoothNoise(size, seed, stream, size);
  const [hills, knolls] = [noise(520, STREAM.hills), noise(170, STREAM.hills)];
  const bumps = noise(19, STREAM.hills);
  const [woods, glades] = [noise(210, STREAM.woods), noise(45, STREAM.woods)];
  const [patches, tufts] = [noise(38, STREAM.meadow), noise(5, STREAM.meadow)];
  return {
    groundAt: (x, y) => 420 + relief * (32 * hills(x, y) + 2.5 * knolls(x, y)) + 0.2 * bumps(x, y),
    woodedAt: (x, y) => Math.min(1, Math.max(0, 0.65 + 1.5 * woods(x, y) + 0.5 * glades(x, y))),
    greennessAt: (x, y) => 0.75 * patches(x, y) + 0.25 * tufts(x, y),
  };
}
