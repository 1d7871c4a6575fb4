import { crc32, inflateRawSync } from 'node:zlib';
import type { Entry } from 'yauzl';
import { messageOf, WayleaveError } from './errors.ts';

export interface ZipEntry {
  /** With its folders, parted by "/". */
  name: string;
  /** Unzipped. `read` never gives, or spends memory on, more than this. */
  size: number;
  read(): Uint8Array;
}

export interface ZipLimits {
  entries: number;
  unzippedBytes: number;
}

const ZIP_LIMITS: ZipLimits = { entries: 10_000, unzippedBytes: 2 ** 30 };

const [STORED, DEFLATED] = [0, 8];
const LOCAL_HEADER_LENGTH = 30;

export const isZip = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);

/** Lists the files of an archive and checks the limits, without unzipping anything. */
export async function openZip(
  bytes: Uint8Array,
  fileName: string,
  limits = ZIP_LIMITS,
): Promise<ZipEntry[]> {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = await listEntries(archive, limits.entries).catch((error: unknown) => {
    throw new WayleaveError(
      error instanceof WayleaveError
        ? `${fileName} ${error.message}`
        : `${fileName} is not a whole zip archive: ${messageOf(error)}`,
    );
  });
  const total = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
  if (total > limits.unzippedBytes) {
    throw new WayleaveError(
      `${fileName} unzips to ${megabytes(total)}, and the limit is ${megabytes(limits.unzippedBytes)}. Split it.`,
    );
  }
  return entries
    .filter((entry) => !/\/$|(^|\/)(__MACOSX\/|\._)/.test(entry.fileName))
    .map((entry) => ({
      name: entry.fileName,
      size: entry.uncompressedSize,
      read: () => unzip(archive, entry, `${entry.fileName} in ${fileName}`),
    }));
}

async function listEntries(archive: Buffer, limit: number): Promise<Entry[]> {
  const { default: yauzl } = await import('yauzl');
  return new Promise((resolve, reject) => {
    yauzl.fromBuffer(archive, { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      if (zip.entryCount > limit) {
        return reject(
          new WayleaveError(`holds ${zip.entryCount} files, and the limit is ${limit}.`),
        );
      }
      const entries: Entry[] = [];
      zip.on('entry', (entry: Entry) => {
        entries.push(entry);
        zip.readEntry();
      });
      zip.on('end', () => resolve(entries)).on('error', reject);
      zip.readEntry();
    });
  });
}

function unzip(archive: Buffer, entry: Entry, place: string): Uint8Array {
  if (entry.isEncrypted())
    throw new WayleaveError(`${place} needs a password. Zip it without one.`);
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
    throw new WayleaveError(
      `${place} is compressed by method ${entry.compressionMethod}, which is not supported. Zip it with Deflate.`,
    );
  }
  const damaged = (cause: string) => new WayleaveError(`${place} is damaged: ${cause}.`);
  let data: Uint8Array;
  try {
    const header = entry.relativeOffsetOfLocalHeader;
    const start =
      header +
      LOCAL_HEADER_LENGTH +
      archive.readUInt16LE(header + 26) +
      archive.readUInt16LE(header + 28);
    data = archive.subarray(start, start + entry.compressedSize);
    if (entry.compressionMethod === DEFLATED) {
      data = inflateRawSync(data, { maxOutputLength: entry.uncompressedSize || 1 });
    }
  } catch {
    throw damaged('it does not unzip to the size that the archive lists');
  }
  if (crc32(data) !== entry.crc32) throw damaged('its checksum is wrong');
  return data;
}

const megabytes = (bytes: number) => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;
