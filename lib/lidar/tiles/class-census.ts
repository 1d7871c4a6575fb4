import { mapConcurrently } from '../../concurrency.ts';
import type { DatasetSettings } from '../datasets.ts';
import { codesOf } from '../point-types.ts';
import type { Octree, OctreeNode } from './octree.ts';
import type { TileReader } from './tile-reader.ts';
import type { ReadableTile, TileRef } from './tile-ref.ts';

export type ClassesSeen = Pick<ReadableTile, 'classes' | 'sampled'>;

/** The classes of each dataset that has a readable tile. */
export type Census = Readonly<Record<string, ClassesSeen>>;

export function censusOf(tiles: Iterable<TileRef>): Census {
  const census = new Map<string, ClassesSeen>();
  for (const tile of tiles) {
    if (tile.status !== 'readable') continue;
    const { classes = [], sampled = false } = census.get(tile.dataset) ?? {};
    census.set(tile.dataset, {
      classes: ascending(new Set([...classes, ...tile.classes])),
      sampled: sampled || tile.sampled,
    });
  }
  return Object.fromEntries([...census].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * The coarsest nodes are an even sample of a tile. Whether there is vegetation decides rows, so
 * that is not left to a sample: we read on until some turns up, or the tile ends.
 */
export async function sampleClasses(
  { nodes }: Octree,
  settings: DatasetSettings,
  reader: TileReader,
): Promise<ClassesSeen> {
  const veg = codesOf('veg', settings.classes);
  const seen = new Set<number>();
  const isSettled = () => settings.absent.includes('veg') || veg.some((code) => seen.has(code));
  let [read, points] = [0, 0];
  while (read < nodes.length && (points < SAMPLE_POINTS || !isSettled())) {
    // The root goes alone, and shows how much of each other chunk is worth fetching.
    const wanted = read === 0 ? 1 : SAMPLE_POINTS - points;
    const end = wanted > 0 ? endOfRunHolding(wanted, nodes, read) : read + NODES_AT_ONCE;
    const batch = nodes.slice(read, end);
    for (const { classes } of await mapConcurrently(batch, 4 * NODES_AT_ONCE, (node) =>
      reader.sample(node),
    )) {
      for (const { code, count } of classes) {
        seen.add(code);
        points += count;
      }
    }
    read += batch.length;
  }
  return { classes: ascending(seen), sampled: read < nodes.length };
}

/** Where the fewest nodes from `first` that hold so many points end: they are fetched together. */
function endOfRunHolding(points: number, nodes: readonly OctreeNode[], first: number): number {
  let end = first;
  for (let held = 0; held < points && end < nodes.length;) held += nodes[end++]!.chunk!.pointCount;
  return end;
}

const SAMPLE_POINTS = 16_000;
const NODES_AT_ONCE = 8;

const ascending = (codes: Set<number>) => [...codes].sort((a, b) => a - b);
