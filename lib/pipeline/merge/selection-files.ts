import { mapConcurrently, mapInBatches } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import { writePointsFlatGeobuf } from '../../output/flatgeobuf/points.ts';
import { decodePointPart } from '../../output/point-parts.ts';
import type { PointGroup } from '../../output/point-parts.ts';
import type { Blobs } from '../../storage/blobs.ts';
import { blobKeys } from '../keys.ts';
import { putStored } from '../stored.ts';
import type { EditionFile } from './edition.ts';

export interface PointsPart {
  result: string;
  number: number;
  count: number;
}

interface SelectionColumn {
  /** The file's name, without its extension. */
  name: string;
  crs: Crs;
  /** The prefix of the edition's keys. */
  folder: string;
  parts: readonly PointsPart[];
  /** The result whose row was kept, for each id that several results have. */
  owners: ReadonlyMap<string, string>;
}

/** One file of a column's points, or past `limit` a file for each part and a listing of them. */
export async function writeSelectionFiles(
  blobs: Blobs,
  column: SelectionColumn,
  limit: number,
): Promise<EditionFile[]> {
  const { name, folder, parts, owners } = column;
  const groupsOf = async ({ result, number }: PointsPart): Promise<PointGroup[]> => {
    const key = blobKeys.points(result, number);
    const bytes = await blobs.get(key);
    if (!bytes) throw new WayleaveError(`${blobs.locate(key)} is missing. Run again with --full.`);
    return decodePointPart(bytes).filter(({ id }) => (owners.get(id) ?? result) === result);
  };
  const points = parts.reduce((sum, { count }) => sum + count, 0);
  if (points <= limit) {
    async function* groups() {
      for await (const some of mapInBatches(parts, 16, groupsOf)) yield* some;
    }
    const file = { name: `${name}.fgb`, key: `${folder}${name}.fgb` };
    await blobs.put(file.key, writePointsFlatGeobuf(column, groups()));
    return [file];
  }

  const files = await mapConcurrently(parts, 32, (part, at) => {
    const file = {
      name: `${name}/${at + 1}.fgb`,
      key: blobKeys.pointsFile(part.result, part.number),
    };
    return blobs.head(file.key).then((found) => ({ ...file, part, isMissing: !found }));
  });
  for (const { key, part } of files.filter(({ isMissing }) => isMissing)) {
    await blobs.put(key, writePointsFlatGeobuf(column, await groupsOf(part)));
  }
  const listing = { name: `${name}.json`, key: `${folder}${name}.json` };
  await putStored(blobs, listing.key, {
    points,
    parts: files.map(({ name, key, part }) => ({
      file: name,
      location: blobs.locate(key),
      points: part.count,
    })),
  });
  return [listing, ...files.map(({ name, key }) => ({ name, key }))];
}

/** Any column name as part of a file name. No two names give the same. */
export const fileSafe = (name: string): string =>
  name.replace(/[^\p{L}\p{N} _()-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
