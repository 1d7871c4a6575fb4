import { padInPlan } from '../../geometry/boxes.ts';
import type { Box3 } from '../../geometry/space.ts';
import type { Getter } from '../source/tile-source.ts';
import type { Chunk, NodeKey } from './hierarchy.ts';
import { LeadingShare } from './leading-share.ts';
import type { ClassExtent } from './node-points.ts';
import type { Placement } from './placement.ts';
import type { ReadableTile } from './tile-ref.ts';

/** An open tile: its nodes, and what has been learnt about them. */
export class Octree {
  readonly tile: ReadableTile;
  readonly placement: Placement;
  readonly get: Getter;
  readonly root: OctreeNode;
  /** Those with points, the coarsest first. */
  readonly nodes: OctreeNode[];
  readonly leading: LeadingShare;

  constructor(tile: ReadableTile, placement: Placement, get: Getter, chunks: readonly Chunk[]) {
    this.tile = tile;
    this.placement = placement;
    this.get = get;
    this.leading = new LeadingShare(tile.layout.leadingShare);
    this.root = new OctreeNode(this, [0, 0, 0, 0]);
    const byName = new Map([[this.root.name, this.root]]);
    // A node without points may be left out of the hierarchy and still have children.
    const nodeAt = (key: NodeKey): OctreeNode => {
      let node = byName.get(key.join('-'));
      if (!node) {
        node = new OctreeNode(this, key);
        byName.set(node.name, node);
        nodeAt([key[0] - 1, key[1] >> 1, key[2] >> 1, key[3] >> 1]).children.push(node);
      }
      return node;
    };
    this.nodes = chunks
      .map((chunk) => Object.assign(nodeAt(chunk.key), { chunk }))
      .sort((a, b) => a.key[0] - b.key[0]);
  }

  /** The nodes with points whose boxes pass the test, as do those of all their ancestors. */
  pick(test: (box: Box3) => boolean): OctreeNode[] {
    const reached = [this.root];
    const picked: OctreeNode[] = [];
    for (const node of reached) {
      if (!test(node.box)) continue;
      if (node.chunk) picked.push(node);
      reached.push(...node.children);
    }
    return picked;
  }
}

export class OctreeNode {
  readonly octree: Octree;
  readonly key: NodeKey;
  readonly name: string;
  /** The same for this node whenever its tile is opened. */
  readonly id: string;
  readonly children: OctreeNode[] = [];
  chunk: Chunk | undefined;
  /** Known once the node has been decoded, and kept after its points have left the cache. */
  classes: readonly ClassExtent[] | undefined;
  #box: Box3 | undefined;

  constructor(octree: Octree, key: NodeKey) {
    this.octree = octree;
    this.key = key;
    this.name = key.join('-');
    this.id = `${octree.tile.id}/${this.name}`;
  }

  get dataset(): string {
    return this.octree.tile.dataset;
  }

  /** Holds the points of this node and of all below it, in project metres. */
  get box(): Box3 {
    return (this.#box ??= this.octree.placement.box(this.ownBox));
  }

  /** Its cube, cut to the tile's extent, in the tile's own units. */
  get ownBox(): Box3 {
    const { cube, scale, extent } = this.octree.tile.layout;
    const [depth, x, y, z] = this.key;
    const within = padInPlan(extent, this.octree.placement.slack);
    const side = (cube.maxX - cube.minX) / 2 ** depth;
    const edge = (low: number, cubes: number, step: number, outward: number) =>
      low + cubes * side + outward * (2 * step + SPILL * side);
    return {
      minX: Math.max(within.minX, edge(cube.minX, x, scale[0], -1)),
      minY: Math.max(within.minY, edge(cube.minY, y, scale[1], -1)),
      minZ: edge(cube.minZ, z, scale[2], -1),
      maxX: Math.min(within.maxX, edge(cube.minX, x + 1, scale[0], 1)),
      maxY: Math.min(within.maxY, edge(cube.minY, y + 1, scale[1], 1)),
      maxZ: edge(cube.minZ, z + 1, scale[2], 1),
    };
  }
}

/** Writers sort points into cubes before rounding them, so a few lie just outside. */
const SPILL = 0.002;
