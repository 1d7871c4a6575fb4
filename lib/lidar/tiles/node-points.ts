import type { Box3 } from '../../geometry/space.ts';
import type { PointTrees } from '../laz/point-trees.ts';
import { PointTree } from './point-tree.ts';
import { type Axes, StoredPoints } from './stored-points.ts';

/** The points of one class in one node. */
export interface ClassExtent {
  readonly code: number;
  readonly count: number;
  readonly box: Box3;
}

/** A decoded node, without its withheld points. A point's index is the same at every decoding. */
export class NodePoints {
  readonly stored: StoredPoints;
  /** The commonest class first. */
  readonly classes: readonly ClassExtent[];
  readonly bytes: number;
  readonly #trees: PointTree[] = [];

  constructor({ points, branches, classes }: PointTrees, axes: Axes) {
    this.stored = new StoredPoints(points, axes);
    this.bytes = 4096 + points.byteLength + branches.byteLength;
    this.classes = classes
      .map(({ code, count, root }) => {
        const tree = (this.#trees[code] = new PointTree(this.stored, branches, root, count));
        return { code, count, box: tree.bounds() };
      })
      .sort((a, b) => b.count - a.count);
  }

  treeOf({ code }: ClassExtent): PointTree {
    return this.#trees[code]!;
  }
}
