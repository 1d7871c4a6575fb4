import { centreInPlan } from '../../geometry/boxes.ts';
import type { Box2 } from '../../geometry/space.ts';
import { censusOf } from '../../lidar/tiles/class-census.ts';
import type { Census } from '../../lidar/tiles/class-census.ts';
import type { TileRef } from '../../lidar/tiles/tile-ref.ts';
import type { Blobs } from '../../storage/blobs.ts';
import { blobKeys } from '../keys.ts';
import { digest } from '../stored.ts';
import { pageAt, PagedMap, writePagedMap } from './paged-map.ts';
import type { PagedMapAddress } from './paged-map.ts';

/** The version of every tile at one moment. */
export interface TileSnapshot {
  pages: PagedMapAddress;
  /** Unreadable tiles whose extent is unknown, so that they could lie anywhere. */
  unplaced: TileRef[];
  census: Census;
}

type PlacedTile = TileRef & { box: Box2 };

export async function snapshotTiles(
  blobs: Blobs,
  tiles: readonly TileRef[],
): Promise<TileSnapshot> {
  const pages = new Map<string, PlacedTile[]>();
  for (const tile of tiles.filter((tile): tile is PlacedTile => tile.box !== undefined)) {
    const page = pageAt(centreInPlan(tile.box));
    (pages.get(page) ?? pages.set(page, []).get(page)!).push(tile);
  }
  const key = `${blobKeys.snapshots}${digest(tiles)}.pages`;
  return {
    pages: await writePagedMap(blobs, key, pages),
    unplaced: tiles.filter((tile) => !tile.box && tile.status !== 'readable'),
    census: censusOf(tiles),
  };
}

export class SnapshotTiles {
  readonly #pages: PagedMap<PlacedTile>;
  readonly #unplaced: readonly TileRef[];

  constructor(blobs: Blobs, { pages, unplaced }: TileSnapshot) {
    this.#pages = new PagedMap(blobs, pages);
    this.#unplaced = unplaced;
  }

  /** By name, so that the first of two faults is the same one everywhere. */
  async meeting(box: Box2): Promise<TileRef[]> {
    const tiles = [...(await this.#pages.meeting(box)), ...this.#unplaced];
    const orderOf = (tile: TileRef) => `${tile.dataset}/${tile.name}`;
    return tiles.sort((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1));
  }

  async all(): Promise<PlacedTile[]> {
    const pages: PlacedTile[][] = [];
    for await (const page of this.#pages.pages()) pages.push(page);
    return pages.flat();
  }
}
