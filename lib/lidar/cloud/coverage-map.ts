import { BoundedCache } from '../bounded-cache.ts';
import { COVERAGE_RADIUS, coveredAt, type Places } from './footprint.ts';
import type { PointCloud } from './point-cloud.ts';

/**
 * Answers as `coveredAt` does, for very many places. A post of a lattice settles all the places
 * round it when a point is well inside their reach, or none is near it. Only the rest are searched.
 */
export class CoverageMap {
  readonly #cloud: Pick<PointCloud, 'nodesIn' | 'reader'>;
  readonly #datasets: readonly string[];
  readonly #patches = new BoundedCache<Uint8Array>(MAX_PATCHES, () => 1);

  constructor(cloud: Pick<PointCloud, 'nodesIn' | 'reader'>, datasets: readonly string[]) {
    this.#cloud = cloud;
    this.#datasets = datasets;
  }

  /** 1 for each place that has coverage. */
  async at({ x, y }: Places): Promise<Uint8Array> {
    const covered = new Uint8Array(x.length);
    const open: number[] = [];
    let [west, south] = [NaN, NaN];
    let posts: Uint8Array = covered;
    const seen = new Map<number, Map<number, Uint8Array>>();
    for (let i = 0; i < x.length; i++) {
      const column = Math.round(x[i]! / STEP);
      const row = Math.round(y[i]! / STEP);
      if ((column & -POSTS) !== west || (row & -POSTS) !== south) {
        west = column & -POSTS;
        south = row & -POSTS;
        const strip = seen.get(west) ?? seen.set(west, new Map()).get(west)!;
        posts = strip.get(south) ?? (await this.#patchAt(west, south));
        strip.set(south, posts);
      }
      const verdict = posts[(row - south) * POSTS + column - west]!;
      if (verdict === UNSETTLED) open.push(i);
      else covered[i] = verdict;
    }
    const searched = await coveredAt(this.#cloud, placesAt({ x, y }, open), this.#datasets);
    open.forEach((i, at) => (covered[i] = searched[at]!));
    return covered;
  }

  #patchAt(west: number, south: number): Promise<Uint8Array> {
    return this.#patches.get(`${west} ${south}`, async () => {
      const all = new Float64Array(POSTS * POSTS);
      const posts = {
        x: all.map((_, post) => (west + (post % POSTS)) * STEP),
        y: all.map((_, post) => (south + Math.floor(post / POSTS)) * STEP),
      };
      const within = (places: Places, radius: number) =>
        coveredAt(this.#cloud, places, this.#datasets, radius);
      const verdicts = await within(posts, COVERAGE_RADIUS - TO_NEAREST_POST);
      const bare = [...verdicts.keys()].filter((post) => verdicts[post] === 0);
      const isNearAny = await within(placesAt(posts, bare), COVERAGE_RADIUS + TO_NEAREST_POST);
      bare.forEach((post, at) => (verdicts[post] = isNearAny[at] ? UNSETTLED : 0));
      return verdicts;
    });
  }
}

export function placesAt({ x, y }: Places, indices: readonly number[]): Places {
  return {
    x: Float64Array.from(indices, (i) => x[i]!),
    y: Float64Array.from(indices, (i) => y[i]!),
  };
}

/** Metres between posts, and the posts along a patch's side: a power of two. */
const STEP = 1;
const POSTS = 16;
const TO_NEAREST_POST = STEP * Math.SQRT1_2 + 1e-6;
const MAX_PATCHES = 32_768;
const UNSETTLED = 2;
