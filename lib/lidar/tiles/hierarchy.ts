import { messageOf } from '../../errors.ts';
import type { Getter } from '../source/tile-source.ts';
import { corruptTile, type ReadableTile } from './tile-ref.ts';

/** A node's place in the octree: its depth, then its x, y and z among the cubes of that depth. */
export type NodeKey = readonly [number, number, number, number];

/** The compressed points of one node. */
export interface Chunk {
  key: NodeKey;
  start: number;
  length: number;
  pointCount: number;
}

export const MAX_NODE_POINTS = 20_000_000;

/** Every node that has points, from every page, each once. */
export async function readHierarchy(tile: ReadableTile, get: Getter): Promise<Chunk[]> {
  const { Hierarchy } = await import('copc/lib/copc/hierarchy.js');
  const chunks = new Map<string, Chunk>();
  const seen = new Set<number>();
  let unreadBytes = tile.size;

  async function readPage(start: number, end: number): Promise<void> {
    if (seen.has(start)) return;
    seen.add(start);
    checkRange(tile, start, end);
    if ((unreadBytes -= end - start) < 0) throw corruptTile(tile, 'its hierarchy pages overlap');
    const bytes = await get(start, end);
    let page;
    try {
      page = Hierarchy.parse(bytes);
    } catch (error) {
      throw corruptTile(tile, `its hierarchy cannot be read (${messageOf(error)})`);
    }
    for (const [name, node] of Object.entries(page.nodes)) {
      if (!node?.pointCount) continue;
      const { pointDataOffset: start, pointDataLength: length, pointCount } = node;
      checkRange(tile, start, start + length);
      if (pointCount > MAX_NODE_POINTS) {
        throw corruptTile(tile, `node ${name} claims more than ${MAX_NODE_POINTS} points`);
      }
      chunks.set(name, { key: keyNamed(tile, name), start, length, pointCount });
    }
    const below = Object.values(page.pages).filter((next) => next !== undefined);
    await Promise.all(
      below.map((next) => readPage(next.pageOffset, next.pageOffset + next.pageLength)),
    );
  }

  await readPage(tile.layout.rootPage.start, tile.layout.rootPage.end);
  const found = [...chunks.values()].sort((a, b) => a.start - b.start);
  const listed = found.reduce((sum, { pointCount }) => sum + pointCount, 0);
  if (listed < tile.pointCount) {
    throw corruptTile(tile, `its hierarchy lists ${listed} of its ${tile.pointCount} points`);
  }
  return found;
}

const MAX_DEPTH = 30;

function keyNamed(tile: ReadableTile, name: string): NodeKey {
  const [depth = NaN, x = NaN, y = NaN, z = NaN] = name.split('-').map((part) => parseInt(part));
  if (depth <= MAX_DEPTH && Math.max(x, y, z) < 2 ** depth) return [depth, x, y, z];
  throw corruptTile(tile, `its hierarchy has a node ${name} outside the octree`);
}

function checkRange(tile: ReadableTile, start: number, end: number): void {
  if (end < start) throw corruptTile(tile, 'its hierarchy has an entry of negative length');
  if (end > tile.size) {
    throw corruptTile(tile, `it is cut short at ${tile.size} bytes, and needs at least ${end}`);
  }
}
