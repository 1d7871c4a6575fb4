import { rm } from 'node:fs/promises';
import { posix, resolve } from 'node:path';
import { WayleaveError } from '../errors.ts';
import { isS3Address } from '../lidar/source/tile-source.ts';
import { blobFiles, folderFiles } from '../network/project-files.ts';
import type { ProjectFiles } from '../network/project-files.ts';
import { writeFileAtomically } from '../storage/atomic-file.ts';
import type { Blobs } from '../storage/blobs.ts';

/** What a dataload reads and writes, by the paths in its file. Any path may be an s3:// address. */
export interface DataloadFiles extends ProjectFiles {
  /** Readers see the old file or the whole new one. */
  write(path: string, body: AsyncIterable<Uint8Array>): Promise<void>;
  remove(path: string): Promise<void>;
  /** Where a person finds it. */
  locate(path: string): string;
}

export function localFiles(folder: string): DataloadFiles {
  const locate = (path: string) => resolve(folder, path);
  return withS3({
    ...folderFiles(folder),
    write: (path, body) => writeFileAtomically(locate(path), body),
    remove: (path) => rm(locate(path), { force: true }),
    locate,
  });
}

/** A dataload's folder on a stack. */
export function storedFiles(blobs: Blobs, prefix: string): DataloadFiles {
  return withS3(keyedFiles(blobs, (path) => prefix + keptWithin(path)));
}

/** A path that leaves its folder would reach another dataload's files, or the stack's own. */
function keptWithin(path: string): string {
  const parts = posix.normalize(path).split('/');
  return parts.map((part) => (part === '..' ? '_up' : part || '_root')).join('/');
}

function keyedFiles(blobs: Blobs, keyOf: (path: string) => string): DataloadFiles {
  const files = blobFiles(blobs, '');
  return {
    stat: (path) => files.stat(keyOf(path)),
    stream: (path) => files.stream(keyOf(path)),
    write: (path, body) => blobs.put(keyOf(path), body),
    remove: (path) => blobs.delete([keyOf(path)]),
    locate: (path) => blobs.locate(keyOf(path)),
  };
}

function withS3(own: DataloadFiles): DataloadFiles {
  const placeOf = async (path: string) => {
    if (!isS3Address(path)) return own;
    const [, bucket, key] = /^s3:\/\/([^/]+)\/(.+)$/s.exec(path) ?? [];
    if (!bucket || !key) throw new WayleaveError(`${path} must be s3://BUCKET/KEY.`);
    const { S3Blobs } = await import('../storage/aws/s3-blobs.ts');
    return keyedFiles(new S3Blobs(bucket), () => key);
  };
  return {
    stat: async (path) => (await placeOf(path)).stat(path),
    async *stream(path) {
      yield* (await placeOf(path)).stream(path);
    },
    write: async (path, body) => (await placeOf(path)).write(path, body),
    remove: async (path) => (await placeOf(path)).remove(path),
    locate: (path) => (isS3Address(path) ? path : own.locate(path)),
  };
}

export const inFolder = (folder: string, name: string): string =>
  `${folder.replace(/\/+$/, '')}/${name}`;
