import { mapConcurrently } from '../../concurrency.ts';
import { padInPlan } from '../../geometry/boxes.ts';
import type { Box2, Region } from '../../geometry/space.ts';
import { BoundedCache } from '../bounded-cache.ts';
import { columnOver, regionOfBox } from './box-region.ts';
import { fitGround } from './ground-fit.ts';
import type { Selection } from './selection.ts';

/** With no ground point within this many metres, the height is unknown. */
export const GROUND_REACH = 10;

/**
 * The ground's height. It is fitted to the ground points at every whole metre of the project's
 * axes and blended in between, so it is the same whoever asks, and a second query nearby is free.
 */
export class Terrain {
  readonly #groundIn: (region: Region) => Promise<Selection>;
  readonly #patches = new BoundedCache<Float64Array>(MAX_PATCHES, () => 1);

  constructor(groundIn: (region: Region) => Promise<Selection>) {
    this.#groundIn = groundIn;
  }

  async heightAt(x: number, y: number): Promise<number | null> {
    const [height] = await this.heightsAt([x], [y]);
    return Number.isNaN(height) ? null : height!;
  }

  /** NaN where there is no ground nearby. */
  async heightsAt(xs: ArrayLike<number>, ys: ArrayLike<number>): Promise<Float64Array> {
    const heights = new Float64Array(xs.length);
    await mapConcurrently(
      groupByPatch(xs, ys),
      PATCHES_AT_ONCE,
      async ({ west, south, queries }) => {
        const patch = await this.#patches.get(`${west} ${south}`, () =>
          this.#fitPatch(west, south),
        );
        for (const i of queries) heights[i] = blend(patch, xs[i]! - west, ys[i]! - south);
      },
    );
    return heights;
  }

  /** The lowest ground point in the box. */
  async lowestIn(box: Box2): Promise<number | null> {
    const ground = await this.#groundIn(regionOfBox(columnOver(box)));
    return (await ground.lowest())?.z ?? null;
  }

  async #fitPatch(west: number, south: number): Promise<Float64Array> {
    const heights = new Float64Array(POSTS * POSTS).fill(NaN);
    const square = { minX: west, minY: south, maxX: west + PATCH, maxY: south + PATCH };
    // The wider ring is read only for a patch with a gap, such as under a roof.
    for (const radii of RADII) {
      const around = regionOfBox(columnOver(padInPlan(square, radii.at(-1)!)));
      const ground = await (await this.#groundIn(around)).points();
      for (const radius of radii) {
        heights.forEach((height, post) => {
          if (!Number.isNaN(height)) return;
          const [x, y] = [west + (post % POSTS), south + Math.floor(post / POSTS)];
          const fit = fitGround(ground, x, y, radius);
          if (fit && (fit.isSupported || radius === GROUND_REACH)) heights[post] = fit.height;
        });
      }
      if (!heights.includes(NaN)) break;
    }
    return heights;
  }
}

/** A patch's side in metres, and the number of fitted heights along it. */
const PATCH = 16;
const POSTS = PATCH + 1;
const RADII = [
  [1, 2],
  [4, GROUND_REACH],
];
const MAX_PATCHES = 8192;
const PATCHES_AT_ONCE = 8;

function groupByPatch(xs: ArrayLike<number>, ys: ArrayLike<number>) {
  const groups = new Map<string, { west: number; south: number; queries: number[] }>();
  let group: ReturnType<typeof groups.get>;
  for (let i = 0; i < xs.length; i++) {
    const west = Math.floor(xs[i]! / PATCH) * PATCH;
    const south = Math.floor(ys[i]! / PATCH) * PATCH;
    if (group?.west !== west || group.south !== south) {
      const key = `${west} ${south}`;
      group = groups.get(key) ?? { west, south, queries: [] };
      groups.set(key, group);
    }
    group.queries.push(i);
  }
  return [...groups.values()];
}

function blend(heights: Float64Array, east: number, north: number): number {
  const column = Math.min(PATCH - 1, Math.floor(east));
  const row = Math.min(PATCH - 1, Math.floor(north));
  const at = row * POSTS + column;
  const below = heights[at]! + (heights[at + 1]! - heights[at]!) * (east - column);
  const above =
    heights[at + POSTS]! + (heights[at + POSTS + 1]! - heights[at + POSTS]!) * (east - column);
  return below + (above - below) * (north - row);
}
