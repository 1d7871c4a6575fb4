import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Blobs } from '../storage/blobs.ts';

/** A project's files by the paths that its settings give: a folder, or a prefix on a stack. */
export interface ProjectFiles {
  /** Undefined when there is no such file. The version differs whenever the content may. */
  stat(path: string): Promise<{ size: number; version: string } | undefined>;
  stream(path: string): AsyncIterable<Uint8Array>;
}

export function folderFiles(folder: string): ProjectFiles {
  return {
    async stat(path) {
      try {
        const found = await stat(resolve(folder, path));
        if (!found.isFile()) return undefined;
        const { size, ino, mtimeMs, ctimeMs } = found;
        // A second write within the file system's clock tick would leave the times as they are.
        const fresh = Date.now() - Math.max(mtimeMs, ctimeMs) < COARSEST_TICK_MS;
        return { size, version: fresh ? randomUUID() : [size, ino, mtimeMs, ctimeMs].join() };
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
        throw error;
      }
    },
    stream: (path) => createReadStream(resolve(folder, path)),
  };
}

/** The file at `path` is the blob at `prefix + path`. */
export function blobFiles(blobs: Blobs, prefix: string): ProjectFiles {
  return {
    stat: (path) => blobs.head(prefix + path),
    stream: (path) => blobs.stream(prefix + path),
  };
}

/** The whole file, or a little over its first `atLeast` bytes. */
export async function readWhole(
  files: ProjectFiles,
  path: string,
  atLeast = Infinity,
): Promise<Buffer> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of files.stream(path)) {
    pieces.push(piece);
    size += piece.length;
    if (size >= atLeast) break;
  }
  return Buffer.concat(pieces);
}

/** Whether a file is there but closed to us, as one that Excel has open can be. */
export function isDenied(error: unknown): boolean {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return code === 'EACCES' || code === 'EBUSY' || code === 'EPERM';
}

const COARSEST_TICK_MS = 2000;
