import { isAbsolute } from 'node:path';
import { mapConcurrently } from '../concurrency.ts';
import { getterOf } from '../lidar/source/getter.ts';
import type { TileSource } from '../lidar/source/tile-source.ts';
import { digest, FORMAT } from '../pipeline/stored.ts';
import type { ProjectTile } from '../project/project-tiles.ts';
import { S3Blobs } from '../storage/aws/s3-blobs.ts';
import type { Table } from '../storage/table.ts';
import { PARTITIONS } from './layout.ts';

const PIECE_BYTES = 8 * 2 ** 20;

/**
 * Uploads the tiles on this machine that have changed since they were last sent, and gives their
 * names. One that has not changed here is left alone, even if it has been replaced in the bucket.
 */
export async function sendTiles(
  table: Table,
  uploadBucket: string,
  tiles: readonly ProjectTile[],
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  const bucket = new S3Blobs(uploadBucket);
  const here = tiles.filter(({ source }) => isAbsolute(source.location));
  const local = [...new Map(here.map((tile) => [tile.name, tile])).values()];
  const sent = await table.getMany<{ version: string }>(local.map(keyOf));
  const isDue = await mapConcurrently(
    local,
    16,
    async ({ name, source }, at) =>
      sent[at]?.data.version !== source.version || !(await bucket.head(name)),
  );
  const due = local.filter((_, at) => isDue[at]);
  let done = 0;
  return mapConcurrently(due, 4, async (tile) => {
    onProgress?.(done, due.length);
    await bucket.put(tile.name, piecesOf(tile.source));
    await table.put({ ...keyOf(tile), data: { format: FORMAT, version: tile.source.version } });
    onProgress?.(++done, due.length);
    return tile.name;
  });
}

const keyOf = ({ name }: ProjectTile) => ({ pk: PARTITIONS.sentTiles, sk: digest(name) });

/** Through the getter, which refuses a file that changes on the way. */
async function* piecesOf(source: TileSource): AsyncGenerator<Uint8Array> {
  const get = getterOf(source);
  for (let start = 0; start < source.size; start += PIECE_BYTES) {
    yield await get(start, Math.min(source.size, start + PIECE_BYTES));
  }
}
