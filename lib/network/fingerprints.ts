import { createHash } from 'node:crypto';
import type { Crs } from '../geometry/crs/crs.ts';
import type { Table } from '../storage/table.ts';
import { isDenied } from './project-files.ts';
import type { ProjectFiles } from './project-files.ts';
import { isNetworkType } from './records.ts';
import { filesByType } from './settings.ts';
import type { RecordSettings } from './settings.ts';
import { readNote, writeNote } from './store/items.ts';
import { sidecarsOf } from './tables/shapefile.ts';
import { TABLE_LIMITS } from './tables/table.ts';

export interface Fingerprints {
  /** Differs whenever the check of the files might. */
  all: string;
  /** For each type, differs whenever its file's content or settings do. */
  types: Map<string, string>;
}

/** Every file that `network` and `tables` read, a Shapefile's sidecars included. */
export async function filesNeeded(
  settings: RecordSettings,
  files: ProjectFiles,
): Promise<string[]> {
  const paths = [...filesByType(settings).values()].map(({ file }) => withSidecars(files, file));
  return [...new Set((await Promise.all(paths)).flat())];
}

/** By content: saving or uploading a file again unchanged must not undo the edits since. */
export async function fingerprintsOf(
  table: Table,
  settings: RecordSettings,
  files: ProjectFiles,
  crs: Crs,
): Promise<Fingerprints> {
  const digests = await digestsOf(table, files, await filesNeeded(settings, files));
  const system = [crs.horizontalCode ?? crs.wkt ?? crs.projection, crs.metresPerVerticalUnit];
  const types = new Map<string, string>();
  for (const [type, source] of filesByType(settings)) {
    const content = (await withSidecars(files, source.file)).map((path) => digests.get(path));
    types.set(type, hashOf([content, source, isNetworkType(type) && system]));
  }
  const names = [settings.conductors, settings.constructions].map((all) => Object.keys(all).sort());
  return { all: hashOf([[...types], names, settings.network?.snap]), types };
}

export const hashOf = (data: unknown): string =>
  createHash('sha256').update(JSON.stringify(data)).digest('base64url');

type Digest = [path: string, version: string, digest: string];

const withSidecars = async (files: ProjectFiles, path: string) => [
  path,
  ...(await sidecarsOf(files, path)),
];

/** A file is read only if its version is new. One that cannot be read is left to the check. */
async function digestsOf(table: Table, files: ProjectFiles, paths: string[]) {
  const known = (await readNote<Digest[]>(table, 'digests')) ?? [];
  const digests: Digest[] = [];
  for (const path of paths) {
    const found = await files.stat(path);
    if (!found || found.size > TABLE_LIMITS.streamedBytes) continue;
    const same = known.find(([name, version]) => name === path && version === found.version);
    const digest = same?.[2] ?? (await digestOf(files, path));
    if (digest) digests.push([path, found.version, digest]);
  }
  if (hashOf(digests) !== hashOf(known)) await writeNote(table, 'digests', digests);
  return new Map(digests.map(([path, , digest]) => [path, digest]));
}

async function digestOf(files: ProjectFiles, path: string): Promise<string | undefined> {
  const hash = createHash('sha256');
  try {
    for await (const piece of files.stream(path)) hash.update(piece);
  } catch (error) {
    if (isDenied(error)) return undefined;
    throw error;
  }
  return hash.digest('base64url');
}
