import { padBox } from '../../geometry/boxes.ts';
import type { Box3 } from '../../geometry/space.ts';
import { BoundedCache } from '../bounded-cache.ts';
import { OFFSET, viewOf } from '../las/point-format.ts';
import {
  chunkHeadLength,
  CorruptChunkError,
  type Field,
  leadingBytesFor,
} from '../laz/chunk-layout.ts';
import { decodeInPlace } from '../laz/decode.ts';
import { decodeToTrees, LEADING_FIELDS } from '../laz/point-trees.ts';
import { getterOf } from '../source/getter.ts';
import { mergedGetter } from '../source/merged-getter.ts';
import type { Traffic } from '../source/tile-source.ts';
import { readHierarchy } from './hierarchy.ts';
import { NodePoints } from './node-points.ts';
import { Octree, type OctreeNode } from './octree.ts';
import { placementOf } from './placement.ts';
import { corruptTile, type ReadableTile } from './tile-ref.ts';

export interface ReadStats extends Traffic {
  nodesDecoded: number;
  pointsDecoded: number;
}

/** Fetches and decodes nodes, and keeps the recent ones. One serves every cell of a thread. */
export class TileReader {
  readonly stats: ReadStats = { bytes: 0, requests: 0, nodesDecoded: 0, pointsDecoded: 0 };
  readonly #octrees: BoundedCache<Octree>;
  readonly #points: BoundedCache<NodePoints>;
  readonly #samples: BoundedCache<NodePoints>;
  readonly #times: BoundedCache<Float64Array>;

  constructor({ cacheBytes = DEFAULT_CACHE_BYTES }: { cacheBytes?: number } = {}) {
    this.#octrees = new BoundedCache(
      cacheBytes / 8,
      ({ nodes }) => (nodes.length + 4) * NODE_BYTES,
    );
    this.#points = new BoundedCache(cacheBytes / 2, ({ bytes }) => bytes);
    this.#samples = new BoundedCache(cacheBytes / 4, ({ bytes }) => bytes);
    this.#times = new BoundedCache(cacheBytes / 8, ({ byteLength }) => byteLength + NODE_BYTES);
  }

  open(tile: ReadableTile): Promise<Octree> {
    return this.#octrees.get(tile.id, async () => {
      const get = mergedGetter(getterOf(tile, this.stats));
      const placement = await placementOf(tile.layout, tile.transform);
      return new Octree(tile, placement, get, await readHierarchy(tile, get));
    });
  }

  async points(node: OctreeNode): Promise<NodePoints> {
    const points = await this.#points.get(
      node.id,
      async () => this.#samples.take(node.id) ?? (await this.#readPoints(node)),
    );
    node.classes = points.classes;
    return points;
  }

  /** Points that are read ahead of a run. They wait apart, or its first cells would evict them. */
  async sample(node: OctreeNode): Promise<NodePoints> {
    const points = await this.#samples.get(node.id, () => this.#readPoints(node));
    node.classes = points.classes;
    return points;
  }

  /** By the indices of the node's points. */
  gpsTimes(node: OctreeNode): Promise<Float64Array> {
    return this.#times.get(node.id, async () => {
      const { stored } = await this.points(node);
      const { layout } = node.octree.tile;
      return this.#decode(node, ['gpsTime'], (bytes) => {
        const { records } = decodeInPlace(bytes, layout, node.chunk!.pointCount, ['gpsTime']);
        const view = viewOf(records);
        return new Float64Array(stored.length).map((_, index) =>
          view.getFloat64(stored.placeInChunk(index) * layout.recordLength + OFFSET.gpsTime, true),
        );
      });
    });
  }

  async #readPoints(node: OctreeNode): Promise<NodePoints> {
    const { tile, placement } = node.octree;
    const { trees, axes } = await this.#decode(node, LEADING_FIELDS, (bytes) =>
      decodeToTrees(bytes, tile.layout, node.chunk!.pointCount, (records) =>
        placement.axesOf(records),
      ),
    );
    const points = new NodePoints(trees, axes);
    // LAZ has no checksum, but a damaged chunk decodes to points that wander off.
    if (points.classes.every(({ box }) => holds(node.box, box))) return points;
    throw corruptTile(tile, `node ${node.name} has points outside its bounds`);
  }

  /**
   * Only the chunk's head says how long its layers are. To save a round trip we fetch the share
   * that other nodes needed (only the head while that is unknown), and go back if that falls short.
   */
  async #decode<Out>(
    node: OctreeNode,
    fields: readonly Field[],
    decode: (bytes: Uint8Array) => Out,
  ): Promise<Out> {
    const { octree } = node;
    const { layout } = octree.tile;
    const { start, length, pointCount } = node.chunk!;
    const isLeading = fields === LEADING_FIELDS;
    const guess = isLeading
      ? Math.max(chunkHeadLength(layout), octree.leading.guess(node.chunk!))
      : length;
    let bytes = await octree.get(start, start + Math.min(length, guess));
    try {
      const needed = Math.min(length, leadingBytesFor(bytes, layout, fields));
      if (isLeading) octree.leading.learn(node.chunk!, needed);
      if (needed > bytes.length) {
        bytes = Buffer.concat([bytes, await octree.get(start + bytes.length, start + needed)]);
      }
      this.stats.nodesDecoded++;
      this.stats.pointsDecoded += pointCount;
      return decode(bytes);
    } catch (error) {
      if (!(error instanceof CorruptChunkError)) throw error;
      const cause = error.message.replace(/\.$/, '');
      throw corruptTile(octree.tile, `node ${node.name} cannot be decoded (${cause})`);
    }
  }
}

const DEFAULT_CACHE_BYTES = 320 * 1024 * 1024;
/** About what a node's entry, box and class extents take. */
const NODE_BYTES = 1024;

function holds(outer: Box3, inner: Box3): boolean {
  const { minX, minY, minZ, maxX, maxY, maxZ } = padBox(outer, 1e-4);
  return (
    inner.minX >= minX &&
    inner.minY >= minY &&
    inner.minZ >= minZ &&
    inner.maxX <= maxX &&
    inner.maxY <= maxY &&
    inner.maxZ <= maxZ
  );
}
