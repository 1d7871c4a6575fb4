import type { Box3 } from '../../geometry/space.ts';
import type { StoredPoints } from './stored-points.ts';

/** Says which points of one class in one node are wanted. */
export interface Sieve {
  /** Never false of a box that holds a wanted point. */
  meets(box: Box3): boolean;
  /** Never true of a box that holds an unwanted point. */
  encloses(box: Box3): boolean;
  contains(x: number, y: number, z: number, index: number): boolean;
}

/** A search for the point with the least score, which keeps the best that it was offered. */
export interface Search {
  /** No greater score is of interest. */
  readonly limit: number;
  /** Whether the sieve is worth asking about boxes, and not only about a new best point. */
  readonly isSieving: boolean;
  lowerBound(box: Box3): number;
  offer(x: number, y: number, z: number, index: number, sieve: Sieve): void;
}

/** The points of one class in one node, under a binary tree of tight boxes. */
export class PointTree {
  readonly #points: StoredPoints;
  /** As in `PointTrees`. Parents come first, so no walk needs a stack. */
  readonly #branches: Int32Array;
  readonly #root: number;
  readonly #count: number;

  constructor(points: StoredPoints, branches: Int32Array, root: number, count: number) {
    this.#points = points;
    this.#branches = branches;
    this.#root = root;
    this.#count = count;
  }

  bounds(): Box3 {
    const { minX, minY, minZ, maxX, maxY, maxZ } = this.#boxOf(this.#root);
    return { minX, minY, minZ, maxX, maxY, maxZ };
  }

  /** The indices of the wanted points. The array is reused by the next call on any tree. */
  select(sieve: Sieve): Int32Array {
    const points = this.#points;
    if (selected.length < this.#count) selected = new Int32Array(2 * this.#count);
    const found = selected;
    let count = 0;
    for (let branch = this.#root, last = this.#after(branch); branch < last;) {
      const after = this.#after(branch);
      const box = this.#boxOf(branch);
      if (sieve.meets(box)) {
        const end = this.#startOf(after);
        if (sieve.encloses(box)) {
          for (let i = this.#startOf(branch); i < end; i++) found[count++] = i;
        } else if (after > branch + 1) {
          branch++;
          continue;
        } else {
          for (let i = this.#startOf(branch); i < end; i++) {
            if (sieve.contains(points.x(i), points.y(i), points.z(i), i)) found[count++] = i;
          }
        }
      }
      branch = after;
    }
    return found.subarray(0, count);
  }

  /** Offers every wanted point that could beat the search's best, the likelier ones first. */
  search(search: Search, sieve: Sieve, branch = this.#root): void {
    if (search.isSieving && !sieve.meets(this.#boxOf(branch))) return;
    const after = this.#after(branch);
    if (after === branch + 1) {
      const points = this.#points;
      for (let i = this.#startOf(branch), end = this.#startOf(after); i < end; i++) {
        search.offer(points.x(i), points.y(i), points.z(i), i, sieve);
      }
      return;
    }
    const left = branch + 1;
    const right = this.#after(left);
    const toLeft = search.lowerBound(this.#boxOf(left));
    const toRight = search.lowerBound(this.#boxOf(right));
    const leftFirst = toLeft <= toRight;
    if (Math.min(toLeft, toRight) <= search.limit)
      this.search(search, sieve, leftFirst ? left : right);
    if (Math.max(toLeft, toRight) <= search.limit)
      this.search(search, sieve, leftFirst ? right : left);
  }

  /** The index of some point within the radius in plan, or -1. */
  findInPlan(atX: number, atY: number, radius: number): number {
    const points = this.#points;
    const branches = this.#branches;
    const { x, y } = points.axes;
    const west = x.storedBelow(atX - radius);
    const east = x.storedAbove(atX + radius);
    const south = y.storedBelow(atY - radius);
    const north = y.storedAbove(atY + radius);
    for (let branch = this.#root, last = this.#after(branch); branch < last;) {
      const at = 8 * branch;
      const after = this.#after(branch);
      if (
        branches[at]! > east ||
        branches[at + 1]! > north ||
        branches[at + 4]! < west ||
        branches[at + 5]! < south
      ) {
        branch = after;
        continue;
      }
      if (after === branch + 1) {
        for (let i = this.#startOf(branch), end = this.#startOf(after); i < end; i++) {
          const dx = points.x(i) - atX;
          const dy = points.y(i) - atY;
          if (dx * dx + dy * dy <= radius * radius) return i;
        }
      }
      branch++;
    }
    return -1;
  }

  #after(branch: number): number {
    return this.#branches[8 * branch + 7]!;
  }

  /** The branch's first point. Past the last branch, the end of the points. */
  #startOf(branch: number): number {
    const at = 8 * branch + 3;
    return at < this.#branches.length ? this.#branches[at]! : this.#points.length;
  }

  #boxOf(branch: number): Box3 {
    const { x, y, z } = this.#points.axes;
    const branches = this.#branches;
    const at = 8 * branch;
    sharedBox.minX = x.metres(branches[at]!);
    sharedBox.minY = y.metres(branches[at + 1]!);
    sharedBox.minZ = z.metres(branches[at + 2]!);
    sharedBox.maxX = x.metres(branches[at + 4]!);
    sharedBox.maxY = y.metres(branches[at + 5]!);
    sharedBox.maxZ = z.metres(branches[at + 6]!);
    return sharedBox;
  }
}

const sharedBox = { minX: NaN, minY: NaN, minZ: NaN, maxX: NaN, maxY: NaN, maxZ: NaN };
let selected = new Int32Array(0);
