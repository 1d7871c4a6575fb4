import { WayleaveError } from '../errors.ts';
import { refuseIfTooLargeForLambda } from '../lidar/ingest/limits.ts';
import { findSource } from '../lidar/source/getter.ts';
import { namesObject } from '../lidar/source/list-tiles.ts';
import { TileChangedError } from '../lidar/source/tile-source.ts';
import type { TileSource } from '../lidar/source/tile-source.ts';
import type { TileRef, UnreadableTile } from '../lidar/tiles/tile-ref.ts';
import { convertTile } from '../pipeline/catalog.ts';
import type { Versioned } from '../pipeline/stored.ts';
import { projectTile } from '../project/project-tiles.ts';
import type { Project } from '../project/project.ts';
import type { Store } from '../storage/store.ts';

/** One tile that a run is waiting for. */
export interface Conversion extends Versioned {
  dataset: string;
  source: TileSource;
}

/**
 * Catalogues a tile, converting it if it is plain. With `givenUp`, a plain one is recorded as
 * unreadable for that reason instead. Undefined when the tile or its dataset is gone.
 */
export async function ingest(
  store: Store,
  project: Project,
  { dataset, source }: Omit<Conversion, 'format'>,
  givenUp?: string,
): Promise<TileRef | undefined> {
  if (!Object.hasOwn(project.settings.lidar, dataset)) return undefined;
  const refuse = (name: string) => {
    const advice = 'Upload it again, or convert it with `wayleave ingest` and upload that.';
    throw new WayleaveError(`${name}: it could not be converted. ${givenUp} ${advice}`);
  };
  const admit = givenUp === undefined ? refuseIfTooLargeForLambda : refuse;
  try {
    return await convertTile(store, projectTile(project, dataset, source), admit);
  } catch (error) {
    if (error instanceof TileChangedError) return undefined;
    throw error;
  }
}

/**
 * Ingests whatever is now at a key of the upload bucket. What the event said happened there is not
 * used, so that its order among other events cannot matter.
 */
export async function ingestKey(
  store: Store,
  project: Project,
  key: string,
  givenUp?: string,
): Promise<{ isTile: boolean; unreadable?: UnreadableTile }> {
  let isTile = false;
  let unreadable: UnreadableTile | undefined;
  for (const location of spellingsOf(key).map((spelling) => `${project.base}/${spelling}`)) {
    for (const [dataset, { files }] of Object.entries(project.settings.lidar)) {
      if (!(await namesObject(files, project.base, location))) continue;
      isTile = true;
      const source = await findSource(location);
      const tile = source && (await ingest(store, project, { dataset, source }, givenUp));
      if (tile?.status === 'unreadable') unreadable ??= tile;
    }
  }
  return { isTile, unreadable };
}

/** Sources disagree on whether EventBridge encodes keys, so both readings are tried. */
function spellingsOf(key: string): string[] {
  try {
    return [...new Set([key, decodeURIComponent(key.replaceAll('+', ' '))])];
  } catch {
    return [key];
  }
}
