import { closeSync, fstatSync, openSync, read, readSync, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { TileChangedError, type TileSource, type Transport } from './tile-source.ts';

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

  async read(source, start, end) {
    const { location, version } = source;
    const found = await readRange(source, start, end).catch((error: unknown) => {
      if (!isMissing(error)) throw describeFault(location, error);
    });
    if (found?.version !== version) throw new TileChangedError(location);
    return found.bytes;
  },
};

const LASTING_FAULTS = ['EACCES', 'EPERM', 'EISDIR', 'ELOOP', 'ENAMETOOLONG'];

/** Opening a file costs more than reading a node from it, so reads under way share one. */
const openFiles = new Map<string, { descriptor: number; readers: number }>();

async function readRange({ location, version }: TileSource, start: number, end: number) {
  const key = `${version} ${location}`;
  const file = openFiles.get(key) ?? { descriptor: openSync(location, 'r'), readers: 0 };
  openFiles.set(key, file);
  file.readers++;
  try {
    const bytes = Buffer.allocUnsafeSlow(end - start);
    const bytesRead = await readInto(bytes, file.descriptor, start);
    // Looked at afterwards, so that a write during the read is noticed too.
    const present = versionOf(fstatSync(file.descriptor));
    return { bytes: new Uint8Array(bytes.buffer, 0, bytesRead), version: present };
  } finally {
    if (--file.readers === 0) {
      openFiles.delete(key);
      closeSync(file.descriptor);
    }
  }
}

/** Reads to hand to the thread pool, because a direct one was slow. */
let patience = 0;
const SLOW_READ_MS = 1;
const READS_AFTER_A_SLOW_ONE = 32;

/** A quick disk answers in less time than the thread pool takes to ask it. A slow one needs the pool. */
async function readInto(bytes: Buffer, descriptor: number, start: number): Promise<number> {
  if (patience > 0) {
    patience--;
    return (await readAt(descriptor, bytes, 0, bytes.length, start)).bytesRead;
  }
  const before = performance.now();
  const bytesRead = readSync(descriptor, bytes, 0, bytes.length, start);
  if (performance.now() - before > SLOW_READ_MS) patience = READS_AFTER_A_SLOW_ONE;
  return bytesRead;
}

const readAt = promisify(read);

const versionOf = ({ size, mtimeMs }: Stats) => `${size}-${mtimeMs}`;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? '';

const isMissing = (error: unknown) => ['ENOENT', 'ENOTDIR'].includes(codeOf(error));

function describeFault(path: string, error: unknown): Error {
  const Fault = LASTING_FAULTS.includes(codeOf(error)) ? WayleaveError : TransientError;
  return new Fault(`${path}: cannot be read (${messageOf(error)}).`, { cause: error });
}
