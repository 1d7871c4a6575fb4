import type { Box3 } from '../../geometry/space.ts';
import { sortIntoBins } from './spatial-order.ts';
import type { StoredPoints } from './stored-points.ts';

/** Says which points of one class in one node are wanted. A Region that has `encloses` is one. */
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

/**
 * The points of one class in one node, under a binary tree of tight boxes. Branches are stored
 * parent first, so a branch's first child is the next one and no walk needs a stack.
 */
export class PointTree {
  readonly #points: StoredPoints;
  readonly #order: Int32Array;
  /** For each branch, where its points start in the order; then the count. */
  readonly #starts: number[] = [];
  /** For each branch, the first that follows it and is not below it. */
  readonly #next: number[] = [];
  readonly #boxes: Float64Array;

  /** Takes over `indices`. `limits` is the least and greatest stored x, y and z among them. */
  constructor(points: StoredPoints, indices: Int32Array, limits: Int32Array) {
    this.#points = points;
    this.#order = indices;
    const bins = sortIntoBins(points, indices, limits);
    this.#branch(bins, 0, bins.length - 1);
    this.#starts.push(indices.length);
    this.#boxes = new Float64Array(this.#next.length * 6);
    for (let branch = this.#next.length - 1; branch >= 0; branch--) {
      if (this.#next[branch] === branch + 1) this.#measureLeaf(branch);
      else this.#joinChildren(branch);
    }
  }

  /** The indices of the wanted points. The array is reused by the next call on any tree. */
  select(sieve: Sieve): Int32Array {
    const { x, y, z, axes } = this.#points;
    const [order, starts, next] = [this.#order, this.#starts, this.#next];
    if (selected.length < order.length) selected = new Int32Array(2 * order.length);
    const found = selected;
    let count = 0;
    for (let branch = 0; branch < next.length;) {
      const after = next[branch]!;
      const box = this.#boxOf(branch);
      if (sieve.meets(box)) {
        const end = starts[after]!;
        if (sieve.encloses(box)) {
          for (let k = starts[branch]!; k < end; k++) found[count++] = order[k]!;
        } else if (after > branch + 1) {
          branch++;
          continue;
        } else {
          for (let k = starts[branch]!; k < end; k++) {
            const i = order[k]!;
            if (
              sieve.contains(axes.x.metres(x[i]!), axes.y.metres(y[i]!), axes.z.metres(z[i]!), i)
            ) {
              found[count++] = i;
            }
          }
        }
      }
      branch = after;
    }
    return found.subarray(0, count);
  }

  /** Offers every wanted point that could beat the search's best, the likelier ones first. */
  search(search: Search, sieve: Sieve, branch = 0): void {
    if (search.isSieving && !sieve.meets(this.#boxOf(branch))) return;
    const after = this.#next[branch]!;
    if (after === branch + 1) {
      const { x, y, z, axes } = this.#points;
      for (let k = this.#starts[branch]!, end = this.#starts[after]!; k < end; k++) {
        const i = this.#order[k]!;
        search.offer(axes.x.metres(x[i]!), axes.y.metres(y[i]!), axes.z.metres(z[i]!), i, sieve);
      }
      return;
    }
    const left = branch + 1;
    const right = this.#next[left]!;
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
    const { x, y, axes } = this.#points;
    const [boxes, next] = [this.#boxes, this.#next];
    for (let branch = 0; branch < next.length;) {
      const at = branch * 6;
      const gapX = Math.max(0, boxes[at]! - atX, atX - boxes[at + 3]!);
      const gapY = Math.max(0, boxes[at + 1]! - atY, atY - boxes[at + 4]!);
      if (gapX * gapX + gapY * gapY > radius * radius) {
        branch = next[branch]!;
        continue;
      }
      if (next[branch] === branch + 1) {
        for (let k = this.#starts[branch]!, end = this.#starts[branch + 1]!; k < end; k++) {
          const i = this.#order[k]!;
          const dx = axes.x.metres(x[i]!) - atX;
          const dy = axes.y.metres(y[i]!) - atY;
          if (dx * dx + dy * dy <= radius * radius) return i;
        }
      }
      branch++;
    }
    return -1;
  }

  #branch(bins: Int32Array, low: number, high: number): void {
    const start = bins[low]!;
    const end = bins[high]!;
    const middle = (low + high) >> 1;
    const isLeaf = end - start <= LEAF_POINTS || middle === low;
    if (!isLeaf && bins[middle] === start) return this.#branch(bins, middle, high);
    if (!isLeaf && bins[middle] === end) return this.#branch(bins, low, middle);
    const branch = this.#starts.push(start) - 1;
    this.#next.push(0);
    if (!isLeaf) {
      this.#branch(bins, low, middle);
      this.#branch(bins, middle, high);
    }
    this.#next[branch] = this.#next.length;
  }

  #measureLeaf(branch: number): void {
    const { x, y, z, axes } = this.#points;
    const order = this.#order;
    const start = this.#starts[branch]!;
    const first = order[start]!;
    let minX = x[first]!,
      minY = y[first]!,
      minZ = z[first]!;
    let maxX = minX,
      maxY = minY,
      maxZ = minZ;
    for (let k = start + 1, end = this.#starts[branch + 1]!; k < end; k++) {
      const i = order[k]!;
      minX = Math.min(minX, x[i]!);
      maxX = Math.max(maxX, x[i]!);
      minY = Math.min(minY, y[i]!);
      maxY = Math.max(maxY, y[i]!);
      minZ = Math.min(minZ, z[i]!);
      maxZ = Math.max(maxZ, z[i]!);
    }
    const boxes = this.#boxes;
    const at = branch * 6;
    boxes[at] = axes.x.metres(minX);
    boxes[at + 1] = axes.y.metres(minY);
    boxes[at + 2] = axes.z.metres(minZ);
    boxes[at + 3] = axes.x.metres(maxX);
    boxes[at + 4] = axes.y.metres(maxY);
    boxes[at + 5] = axes.z.metres(maxZ);
  }

  #joinChildren(branch: number): void {
    const boxes = this.#boxes;
    const at = branch * 6;
    const left = at + 6;
    const right = this.#next[branch + 1]! * 6;
    for (let low = 0, high = 3; low < 3; low++, high++) {
      boxes[at + low] = Math.min(boxes[left + low]!, boxes[right + low]!);
      boxes[at + high] = Math.max(boxes[left + high]!, boxes[right + high]!);
    }
  }

  #boxOf(branch: number): Box3 {
    const boxes = this.#boxes;
    const at = branch * 6;
    sharedBox.minX = boxes[at]!;
    sharedBox.minY = boxes[at + 1]!;
    sharedBox.minZ = boxes[at + 2]!;
    sharedBox.maxX = boxes[at + 3]!;
    sharedBox.maxY = boxes[at + 4]!;
    sharedBox.maxZ = boxes[at + 5]!;
    return sharedBox;
  }
}

const LEAF_POINTS = 48;
const sharedBox = { minX: NaN, minY: NaN, minZ: NaN, maxX: NaN, maxY: NaN, maxZ: NaN };
let selected = new Int32Array(0);
