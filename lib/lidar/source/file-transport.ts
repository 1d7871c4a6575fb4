import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { TileChangedError, type Transport } from './tile-source.ts';

export const fileTransport: Transport = {
  async stat(location) {
    try {
      const stats = await stat(location);
      return stats.isFile() ? { location, version: versionOf(stats), size: stats.size } : undefined;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw describeFault(location, error);
    }
  },

  async read({ location, version }, start, end) {
    const read = await readRange(location, start, end).catch((error: unknown) => {
      if (!isMissing(error)) throw describeFault(location, error);
    });
    if (read?.version !== version) throw new TileChangedError(location);
    return read.bytes;
  },
};

const LASTING_FAULTS = ['EACCES', 'EPERM', 'EISDIR', 'ELOOP', 'ENAMETOOLONG'];

async function readRange(path: string, start: number, end: number) {
  const file = await open(path);
  try {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
    // Looked at afterwards, so that a write during the read is noticed too.
    const version = versionOf(await file.stat());
    return { bytes: new Uint8Array(bytes.buffer, 0, bytesRead), version };
  } finally {
    await file.close();
  }
}

const versionOf = ({ size, mtimeMs }: Stats) => `${size}-${mtimeMs}`;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

const isMissing = (error: unknown) => ['ENOENT', 'ENOTDIR'].includes(codeOf(error));

function describeFault(path: string, error: unknown): Error {
  const Fault = LASTING_FAULTS.includes(codeOf(error)) ? WayleaveError : TransientError;
  return new Fault(`${path}: cannot be read (${messageOf(error)}).`, { cause: error });
}
