import { BUILD_ID } from '../build.generated.ts';
import { mapConcurrently } from '../concurrency.ts';
import { WayleaveError } from '../errors.ts';
import type { LasHeader } from '../lidar/las/header.ts';
import { openLas } from '../lidar/las/las-file.ts';
import { getterOf, sourceAt } from '../lidar/source/getter.ts';
import { claimedBox, describeTile } from '../lidar/tiles/describe-tile.ts';
import type { PlainTile, TileRef, UnreadableTile } from '../lidar/tiles/tile-ref.ts';
import type { ProjectTile } from '../project/project-tiles.ts';
import type { Store } from '../storage/store.ts';
import { blobKeys, tableKeys } from './keys.ts';
import { digest, FORMAT } from './stored.ts';
import type { Versioned } from './stored.ts';
import { readerOf } from './usage-meter.ts';

/** What is known of one version of one file. */
interface Listing extends Versioned {
  version: string;
  build: string;
  tile: TileRef;
}

/** Describing a tile takes six requests in turn, and little else. */
const TILES_AT_ONCE = 48;

/** Converts plain LAS and LAZ tiles with `convertTile`, wherever it sees fit. */
export type Converter = (tiles: ProjectTile[]) => Promise<TileRef[]>;

/** Describes each tile, opening only those that are new. With no converter, a plain one waits. */
export async function catalogTiles(
  store: Store,
  tiles: readonly ProjectTile[],
  convert?: Converter,
): Promise<TileRef[]> {
  const listings = await store.table.getMany<Listing>(tiles.map(keyOf));
  const converted = new Set<string>();
  for await (const { key } of store.blobs.list(blobKeys.converted)) converted.add(key);

  const refs = await mapConcurrently(
    tiles,
    TILES_AT_ONCE,
    async (tile, index): Promise<TileRef> => {
      const listing = listings[index]?.data;
      const known = listing?.version === tile.source.version ? listing : undefined;
      const isConverted = converted.has(convertedKey(tile));
      const isStillThere = isConverted || known?.tile.location === tile.source.location;
      if (known?.build === BUILD_ID && known.tile.status === 'readable' && isStillThere) {
        return known.tile;
      }
      const ref = await (isConverted ? describeConverted(store, tile) : describe(store, tile));
      if (ref.status !== 'plain' || convert) return ref;
      if (known?.tile.status === 'unreadable') return known.tile;
      return unreadable(ref, `${tile.name} is LAS or LAZ, and has not been converted to COPC yet.`);
    },
  );

  const plain = refs.flatMap((ref, index) => (ref.status === 'plain' ? [index] : []));
  const done = plain.length > 0 ? await convert?.(plain.map((index) => tiles[index]!)) : [];
  done?.forEach((ref, at) => (refs[plain[at]!] = ref));
  return refs;
}

/**
 * Describes a tile, first converting it to COPC if it needs that. The original is left alone.
 * `admit` may refuse the conversion by throwing a WayleaveError.
 */
export async function convertTile(
  store: Store,
  tile: ProjectTile,
  admit?: (name: string, header: LasHeader) => void,
): Promise<TileRef> {
  const key = convertedKey(tile);
  if (await store.blobs.head(key)) return describeConverted(store, tile);
  const ref = await describe(store, tile);
  if (ref.status !== 'plain') return ref;
  const { ingestTile } = await import('../lidar/ingest/ingest.ts');
  try {
    const source = { name: tile.name, size: tile.source.size, get: getterOf(tile.source) };
    admit?.(tile.name, (await openLas(source)).header);
    await ingestTile(source, (bytes) => store.blobs.put(key, bytes));
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    return recordUnreadable(store, tile, ref, error.message);
  }
  return describeConverted(store, tile);
}

/** Converts one tile after another, on this thread. */
export const convertHere =
  (store: Store): Converter =>
  (tiles) =>
    mapConcurrently(tiles, 1, (tile) => convertTile(store, tile));

/** For each tile, why this version of it could not be converted, if that has been tried. */
export async function failedConversions(
  { table }: Store,
  tiles: readonly ProjectTile[],
): Promise<(TileRef | undefined)[]> {
  const listings = await table.getMany<Listing>(tiles.map(keyOf));
  return tiles.map(({ source }, index) => {
    const { version, build, tile } = listings[index]?.data ?? {};
    const isCurrent = version === source.version && build === BUILD_ID;
    return isCurrent && tile?.status === 'unreadable' ? tile : undefined;
  });
}

/** Keeps the reason why a tile could not be converted, for the rows that need it. */
async function recordUnreadable(
  store: Store,
  tile: ProjectTile,
  ref: PlainTile,
  cause: string,
): Promise<TileRef> {
  const box = await claimedBox(tile.source, tile);
  return remember(store, tile, { ...unreadable(ref, cause), ...(box && { box }) });
}

async function describe(store: Store, tile: ProjectTile, source = tile.source): Promise<TileRef> {
  const ref = await describeTile(source, { ...tile, reader: readerOf(store) });
  return ref.status === 'readable' ? remember(store, tile, ref) : ref;
}

async function describeConverted(store: Store, tile: ProjectTile): Promise<TileRef> {
  return describe(store, tile, await sourceAt(store.blobs.locate(convertedKey(tile))));
}

async function remember(store: Store, tile: ProjectTile, ref: TileRef): Promise<TileRef> {
  const data: Listing = {
    format: FORMAT,
    version: tile.source.version,
    build: BUILD_ID,
    tile: ref,
  };
  await store.table.put({ ...keyOf(tile), data });
  return ref;
}

const unreadable = (ref: PlainTile, cause: string): UnreadableTile => ({
  ...ref,
  status: 'unreadable',
  id: digest([ref.id, cause]),
  cause,
});

const keyOf = ({ source, name, dataset, settings, crs }: ProjectTile) =>
  tableKeys.tile(digest(source.location), digest([name, dataset, { ...settings, files: [] }, crs]));

const convertedKey = ({ source }: ProjectTile) =>
  `${blobKeys.converted}${digest(source.location)}/${digest(source.version)}.copc.laz`;
