import { Readable } from 'node:stream';
import { WayleaveError } from '../../errors.ts';
import { ADJUSTED_GPS_TIME, type LasHeader } from '../las/header.ts';
import { type ByteSource, openLas } from '../las/las-file.ts';
import { modernLayout } from '../las/modern-records.ts';
import { hasWaveform } from '../las/point-format.ts';
import { carriedVlrs, wktOfGivenCrs } from './carried-vlrs.ts';
import { CopcWriter, type LayoutOptions, type SpillOptions } from './copc-writer.ts';
import { readRecords } from './read-records.ts';
import type { Tally } from './tally.ts';

export interface IngestOptions extends LayoutOptions, SpillOptions {
  /** For a file that declares no CRS. */
  crs?: string;
}

export interface Ingested {
  pointCount: number;
  /** The size of the COPC file. */
  bytes: number;
  warnings: string[];
}

const MEMORY_BYTES = 256 * 2 ** 20;
const SYNTHETIC_RETURN_NUMBERS = 8;

/**
 * Converts a LAS or LAZ file to COPC. `write` is called once, and only when every point has been
 * read and compressed. The same file and options always give the same bytes.
 */
export async function ingestTile(
  source: ByteSource,
  write: (bytes: AsyncIterable<Uint8Array>) => Promise<void>,
  options: IngestOptions = {},
): Promise<Ingested> {
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(`${source.name}: ${message}`);
  const givenWkt = options.crs === undefined ? undefined : await wktOfGivenCrs(options.crs);
  const file = await openLas(source);
  const { header } = file;
  const writer = new CopcWriter(
    {
      ...modernLayout(header),
      scale: header.scale,
      offset: header.offset,
      globalEncoding: header.globalEncoding & (ADJUSTED_GPS_TIME | SYNTHETIC_RETURN_NUMBERS),
      vlrs: await carriedVlrs(file, givenWkt, warn),
      original: header.bytes,
    },
    { ...options, memoryBytes: options.memoryBytes ?? MEMORY_BYTES },
  );
  try {
    for await (const records of readRecords(source, file)) {
      naming(source, () => writer.add(records));
    }
    remarksOn(header, writer.tally).forEach((remark) => warn(remark));
    const { size, bytes } = naming(source, () => writer.finish());
    await write(Readable.from(bytes, { highWaterMark: 1 }));
    return { pointCount: writer.tally.count, bytes: size, warnings };
  } finally {
    writer.close();
  }
}

function remarksOn(header: LasHeader, tally: Tally): string[] {
  return [
    hasWaveform(header.format) && 'its waveform packets are left out, since COPC cannot hold them',
    tally.count > header.pointCount &&
      `its header counts ${header.pointCount} points, but it holds ${tally.count}. All are kept.`,
    !tally.liesWithin(header) &&
      'some points lie outside the bounds in its header. The new bounds are those of the points.',
  ].filter((remark) => remark !== false);
}

/** The writer does not know whose points it has. */
function naming<Result>({ name }: ByteSource, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof WayleaveError ? new WayleaveError(`${name}: ${error.message}`) : error;
  }
}
