import { mapConcurrently } from '../../concurrency.ts';
import { padInPlan } from '../../geometry/boxes.ts';
import type { Box2, Region } from '../../geometry/space.ts';
import { BoundedCache } from '../bounded-cache.ts';
import { columnOver, regionOfBox } from './box-region.ts';
import { fitGround } from './ground-fit.ts';
import type { PointColumns } from './point-columns.ts';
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
  readonly #surroundings = new BoundedCache<PointColumns>(MAX_POINTS, ({ length }) => length + 100);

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
        const key = `${west} ${south}`;
        const patch = await this.#patches.get(key, () => this.#fitPatch(west, south));
        for (const i of queries) {
          const east = xs[i]! - west;
          const north = ys[i]! - south;
          if (Number.isFinite((heights[i] = blend(patch, east, north)))) continue;
          // Wide fits are slow, so they wait for a query in a gap, such as under a roof.
          for (const post of postsRound(east, north).filter((post) => patch[post] === UNFITTED)) {
            const ground = await this.#surroundings.get(key, () =>
              this.#groundRound(west, south, GROUND_REACH),
            );
            patch[post] = fitPost(ground, west, south, post, WIDE_RADII) ?? NaN;
          }
          heights[i] = blend(patch, east, north);
        }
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
    const ground = await this.#groundRound(west, south, CLOSE_RADII.at(-1)!);
    return new Float64Array(POSTS * POSTS).map(
      (_, post) => fitPost(ground, west, south, post, CLOSE_RADII) ?? UNFITTED,
    );
  }

  async #groundRound(west: number, south: number, reach: number): Promise<PointColumns> {
    const square = { minX: west, minY: south, maxX: west + PATCH, maxY: south + PATCH };
    return (await this.#groundIn(regionOfBox(columnOver(padInPlan(square, reach))))).points();
  }
}

/** A patch's side in metres, and the number of fitted heights along it. */
const PATCH = 16;
const POSTS = PATCH + 1;
const CLOSE_RADII = [1, 2];
const WIDE_RADII = [4, GROUND_REACH];
/** The height of a post that still needs a wide fit. One for which that failed too has NaN. */
const UNFITTED = Infinity;
const MAX_POINTS = 500_000;
const MAX_PATCHES = 8192;
const PATCHES_AT_ONCE = 8;

function fitPost(ground: PointColumns, west: number, south: number, post: number, radii: number[]) {
  const x = west + (post % POSTS);
  const y = south + Math.floor(post / POSTS);
  for (const radius of radii) {
    const fit = fitGround(ground, x, y, radius);
    if (fit && (fit.isSupported || radius === GROUND_REACH)) return fit.height;
  }
  return undefined;
}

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

/** The column or row of the posts before a place. */
const postBefore = (metres: number) => Math.min(PATCH - 1, Math.floor(metres));

function postsRound(east: number, north: number): number[] {
  const at = postBefore(north) * POSTS + postBefore(east);
  return [at, at + 1, at + POSTS, at + POSTS + 1];
}

function blend(heights: Float64Array, east: number, north: number): number {
  const column = postBefore(east);
  const row = postBefore(north);
  const at = row * POSTS + column;
  const below = heights[at]! + (heights[at + 1]! - heights[at]!) * (east - column);
  const above =
    heights[at + POSTS]! + (heights[at + POSTS + 1]! - heights[at + POSTS]!) * (east - column);
  return below + (above - below) * (north - row);
}
