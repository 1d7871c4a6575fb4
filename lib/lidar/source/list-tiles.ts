import { stat } from 'node:fs/promises';
import { posix, resolve, sep } from 'node:path';
import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { findSource, sourceAt } from './getter.ts';
import { isS3Address, isWebAddress, type TileSource } from './tile-source.ts';

/**
 * The present version of each file that the patterns name, in order of location. A glob may match
 * nothing, but a file that is named outright must exist. The base may be an s3:// prefix.
 */
export async function listTiles(
  patterns: readonly string[],
  baseFolder: string,
): Promise<TileSource[]> {
  const found = await mapConcurrently(patterns, AT_ONCE, async (pattern) => {
    if (isWebAddress(pattern)) return [await sourceAt(pattern)];
    if (isS3Address(pattern)) return listInBucket(pattern);
    if (/^[a-z][a-z\d]+:\/\//i.test(pattern)) {
      throw new WayleaveError(`${pattern}: tiles are read from paths, s3:// and https:// only.`);
    }
    if (isS3Address(baseFolder)) {
      return listInBucket(`s3://${posix.join(baseFolder.slice('s3://'.length), pattern)}`);
    }
    return listOnDisk(pattern.replaceAll(sep, '/'), baseFolder);
  });
  const unique = new Map(found.flat().map((source) => [source.location, source]));
  return [...unique.values()].sort((a, b) => (a.location < b.location ? -1 : 1));
}

const AT_ONCE = 16;
const WILDCARD = /[*?[{]/;

async function listOnDisk(pattern: string, baseFolder: string): Promise<TileSource[]> {
  const path = resolve(baseFolder, pattern);
  const entry = await stat(path).catch(() => undefined);
  if (entry?.isDirectory()) return globOnDisk(path, '*');
  if (entry || !WILDCARD.test(pattern)) return [await sourceAt(path)];
  const { folder, glob } = splitAtWildcard(pattern);
  return globOnDisk(resolve(baseFolder, folder), glob);
}

async function globOnDisk(cwd: string, pattern: string): Promise<TileSource[]> {
  const { glob } = await import('tinyglobby');
  const paths = await glob(pattern, { cwd, caseSensitiveMatch: false, expandDirectories: false });
  const wanted = paths.filter((path) => mayBeTile(pattern, path));
  const sources = await mapConcurrently(wanted, AT_ONCE, (path) => findSource(resolve(cwd, path)));
  return sources.filter((source) => source !== undefined);
}

async function listInBucket(address: string): Promise<TileSource[]> {
  const pattern = address.replace(/^s3:\/\/[^/]*$/, '$&/').replace(/\/$/, '/*');
  if (!WILDCARD.test(pattern)) return [await sourceAt(pattern)];
  const { folder, glob } = splitAtWildcard(pattern);
  if (folder === 's3://') throw new WayleaveError(`${address}: a bucket's name cannot be a glob.`);
  const { listObjects } = await import('./s3-transport.ts');
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch(glob, { nocase: true });
  const sources: TileSource[] = [];
  for await (const source of listObjects(folder)) {
    const key = source.location.slice(folder.length);
    if (source.location === address || (matches(key) && mayBeTile(glob, key))) sources.push(source);
  }
  return sources;
}

/** Brackets are common in file names, as in "tile (2).laz", and never meant as a group. */
function splitAtWildcard(pattern: string): { folder: string; glob: string } {
  const start = pattern.lastIndexOf('/', pattern.search(WILDCARD)) + 1;
  return { folder: pattern.slice(0, start), glob: pattern.slice(start).replace(/[()]/g, '\\$&') };
}

/** A glob with an open end would also take a delivery's indexes and notes. */
const mayBeTile = (glob: string, path: string) => !glob.endsWith('*') || /\.la[sz]$/i.test(path);
