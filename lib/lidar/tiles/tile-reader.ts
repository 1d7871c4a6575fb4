import { padBox } from '../../geometry/boxes.ts';
import type { Box3 } from '../../geometry/space.ts';
import { BoundedCache } from '../bounded-cache.ts';
import {
  chunkHeadLength,
  CorruptChunkError,
  type Field,
  leadingBytesFor,
} from '../laz/chunk-layout.ts';
import { decodeChunk } from '../laz/decode.ts';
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
  readonly #times: BoundedCache<Float64Array>;

  constructor({ cacheBytes = DEFAULT_CACHE_BYTES }: { cacheBytes?: number } = {}) {
    this.#octrees = new BoundedCache(
      cacheBytes / 8,
      ({ nodes }) => (nodes.length + 4) * NODE_BYTES,
    );
    this.#points = new BoundedCache(cacheBytes * 0.75, ({ bytes }) => bytes);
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
    const points = await this.#points.get(node.id, async () => {
      const { octree } = node;
      const decoded = await this.#decode(node, LEADING_FIELDS, octree.leadingShare, (bytes) =>
        pointsOf(node, bytes),
      );
      // LAZ has no checksum, but a damaged chunk decodes to points that wander off.
      if (decoded.classes.every(({ box }) => holds(node.box, box))) return decoded;
      throw corruptTile(octree.tile, `node ${node.name} has points outside its bounds`);
    });
    node.classes = points.classes;
    return points;
  }

  /** By the indices of the node's points. */
  gpsTimes(node: OctreeNode): Promise<Float64Array> {
    return this.#times.get(node.id, async () => {
      const { stored } = await this.points(node);
      const { gpsTime } = await this.#decode(node, ['gpsTime'], 1, (bytes) =>
        decodeChunk(bytes, node.octree.tile.layout, node.chunk!.pointCount, ['gpsTime']),
      );
      return new Float64Array(stored.length).map((_, at) => gpsTime[stored.placeInChunk(at)]!);
    });
  }

  /**
   * Only the chunk's head says how long its layers are. To save a round trip we fetch the share
   * that other nodes needed (all of it while that is unknown), and go back if that falls short.
   */
  async #decode<Out>(
    node: OctreeNode,
    fields: readonly Field[],
    share: number,
    decode: (bytes: Uint8Array) => Out,
  ): Promise<Out> {
    const { octree } = node;
    const { layout } = octree.tile;
    const { start, length, pointCount } = node.chunk!;
    const guess = chunkHeadLength(layout) + Math.ceil(length * (share || 1)) + SPARE_BYTES;
    let bytes = await octree.get(start, start + Math.min(length, guess));
    try {
      const needed = Math.min(length, leadingBytesFor(bytes, layout, fields));
      if (needed > bytes.length) {
        bytes = Buffer.concat([bytes, await octree.get(start + bytes.length, start + needed)]);
      }
      if (share < 1 && length > 4 * SPARE_BYTES) {
        octree.leadingShare = Math.max(octree.leadingShare, needed / length);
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

const DEFAULT_CACHE_BYTES = 256 * 1024 * 1024;
/** About what a node's entry, box and class extents take. */
const NODE_BYTES = 1024;
const SPARE_BYTES = 2048;

function pointsOf({ octree, chunk }: OctreeNode, bytes: Uint8Array): NodePoints {
  const { trees, axes } = decodeToTrees(bytes, octree.tile.layout, chunk!.pointCount, (records) =>
    octree.placement.axesOf(records),
  );
  return new NodePoints(trees, axes);
}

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
