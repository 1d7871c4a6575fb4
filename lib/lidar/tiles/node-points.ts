import type { Box3 } from '../../geometry/space.ts';
import { WITHHELD } from '../las/point-format.ts';
import { PointTree } from './point-tree.ts';
import type { StoredPoints } from './stored-points.ts';

/** The points of one class in one node. Withheld points belong to no class. */
export interface ClassExtent {
  readonly code: number;
  readonly count: number;
  readonly box: Box3;
}

/** A decoded node. A point's index is its place in the node's chunk. */
export class NodePoints {
  readonly stored: StoredPoints;
  /** The commonest class first. */
  readonly classes: readonly ClassExtent[];
  readonly #classification: Uint8Array;
  readonly #flags: Uint8Array;
  readonly #limits: Int32Array[] = [];
  readonly #trees: PointTree[] = [];

  constructor(stored: StoredPoints, classification: Uint8Array, flags: Uint8Array) {
    this.stored = stored;
    this.#classification = classification;
    this.#flags = flags;
    measureClasses(stored, classification, flags);
    const { x, y, z } = stored.axes;
    const classes: ClassExtent[] = [];
    for (let code = 0; code < 256; code++) {
      if (counts[code] === 0) continue;
      const own = (this.#limits[code] = limits.slice(code * 6, code * 6 + 6));
      const box = {
        minX: x.metres(own[0]!),
        minY: y.metres(own[1]!),
        minZ: z.metres(own[2]!),
        maxX: x.metres(own[3]!),
        maxY: y.metres(own[4]!),
        maxZ: z.metres(own[5]!),
      };
      classes.push({ code, count: counts[code]!, box });
    }
    this.classes = classes.sort((a, b) => b.count - a.count);
  }

  /** With room for the trees that may yet be built. */
  get bytes(): number {
    return 4096 + this.#flags.length * 24;
  }

  /** Built at first use: most points are ground, which few formulas ask for. */
  treeOf({ code, count }: ClassExtent): PointTree {
    return (this.#trees[code] ??= new PointTree(
      this.stored,
      indicesOf(code, count, this.#classification, this.#flags),
      this.#limits[code]!,
    ));
  }
}

// For each class, its count and its least and greatest stored x, y and z. Reused by every node.
const counts = new Int32Array(256);
const limits = new Int32Array(256 * 6);

function measureClasses({ x, y, z }: StoredPoints, classes: Uint8Array, flags: Uint8Array): void {
  counts.fill(0);
  for (let at = 0; at < limits.length; at++) limits[at] = at % 6 < 3 ? 2 ** 31 - 1 : -(2 ** 31);
  for (let i = 0; i < classes.length; i++) {
    if (flags[i]! & WITHHELD) continue;
    const code = classes[i]!;
    const at = code * 6;
    const px = x[i]!;
    const py = y[i]!;
    const pz = z[i]!;
    counts[code]!++;
    if (px < limits[at]!) limits[at] = px;
    if (py < limits[at + 1]!) limits[at + 1] = py;
    if (pz < limits[at + 2]!) limits[at + 2] = pz;
    if (px > limits[at + 3]!) limits[at + 3] = px;
    if (py > limits[at + 4]!) limits[at + 4] = py;
    if (pz > limits[at + 5]!) limits[at + 5] = pz;
  }
}

function indicesOf(
  code: number,
  count: number,
  classes: Uint8Array,
  flags: Uint8Array,
): Int32Array {
  const indices = new Int32Array(count);
  // Written always and kept only on a match: classes alternate too often for a branch to predict.
  for (let i = 0, found = 0; found < count; i++) {
    indices[found] = i;
    found += (((classes[i]! ^ code) | (flags[i]! & WITHHELD)) - 1) >>> 31;
  }
  return indices;
}
