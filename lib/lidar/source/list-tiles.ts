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
    if (isS3Address(baseFolder)) return listInBucket(joinInBucket(baseFolder, pattern));
    return listOnDisk(pattern.replaceAll(sep, '/'), baseFolder);
  });
  const unique = new Map(found.flat().map((source) => [source.location, source]));
  return [...unique.values()].sort((a, b) => (a.location < b.location ? -1 : 1));
}

/** Whether `listTiles` would give this object of a bucket, were it there. */
export async function namesObject(
  patterns: readonly string[],
  baseFolder: string,
  location: string,
): Promise<boolean> {
  for (const pattern of patterns.filter((pattern) => !isWebAddress(pattern))) {
    const address = isS3Address(pattern) ? pattern : joinInBucket(baseFolder, pattern);
    if ((await globInBucket(address)).matches(location)) return true;
  }
  return false;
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

const joinInBucket = (base: string, pattern: string) =>
  `s3://${posix.join(base.slice('s3://'.length), pattern)}`;

async function listInBucket(address: string): Promise<TileSource[]> {
  const mayBeFile = !WILDCARD.test(address) && /^s3:\/\/[^/]*\/.*[^/]$/s.test(address);
  const file = mayBeFile && (await findSource(address));
  if (file) return [file];
  const { folder, matches } = await globInBucket(address);
  const { listObjects } = await import('./s3-transport.ts');
  const sources: TileSource[] = [];
  for await (const source of listObjects(folder)) {
    if (matches(source.location)) sources.push(source);
  }
  return mayBeFile && sources.length === 0 ? [await sourceAt(address)] : sources;
}

/** As on a disk, an address without a wildcard names a file or a folder of tiles. */
async function globInBucket(address: string) {
  const isGlob = WILDCARD.test(address) && !address.endsWith('/');
  const { folder, glob } = splitAtWildcard(isGlob ? address : address.replace(/\/?$/, '/*'));
  if (folder === 's3://') throw new WayleaveError(`${address}: a bucket's name cannot be a glob.`);
  const { default: picomatch } = await import('picomatch');
  const fits = picomatch(glob, { nocase: true });
  const matches = (location: string) => {
    const key = location.slice(folder.length);
    const isInFolder = location.startsWith(folder);
    return location === address || (isInFolder && fits(key) && mayBeTile(glob, key));
  };
  return { folder, matches };
}

/** Brackets are common in file names, as in "tile (2).laz", and never meant as a group. */
function splitAtWildcard(pattern: string): { folder: string; glob: string } {
  const start = pattern.lastIndexOf('/', pattern.search(WILDCARD)) + 1;
  return { folder: pattern.slice(0, start), glob: pattern.slice(start).replace(/[()]/g, '\\$&') };
}

/** A glob with an open end would also take a delivery's indexes and notes. */
const mayBeTile = (glob: string, path: string) => !glob.endsWith('*') || /\.la[sz]$/i.test(path);
