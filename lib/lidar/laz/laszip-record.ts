// The VLR that says how a LAZ file is compressed.
import { WayleaveError } from '../../errors.ts';
import type { LasFile } from '../las/las-file.ts';
import { extraByteCount, hasWaveform, type RecordLayout, viewOf } from '../las/point-format.ts';
import { findVlr, type VlrContent } from '../las/vlrs.ts';

export interface Compression {
  /** Formats 6 to 8 are compressed in layers, and formats 0 to 3 point by point. */
  layered: boolean;
  /** Points in every chunk but the last; undefined when the chunk table lists them. */
  chunkPoints: number | undefined;
}

export const LASZIP = 'laszip encoded';
const RECORD_ID = 22204;

const UNCHUNKED = 1;
const CHUNKED = 2;
const LAYERED = 3;
const VARIABLE_CHUNKS = 0xffffffff;
const CHUNK_POINTS = 12;
const ITEM_COUNT = 32;
const ITEMS = 34;

/** A part of a record, as LAZ numbers them. */
type Item = [type: number, size: number, version: number];

/** For a file of formats 6 to 8 whose chunks vary in size, as COPC's do. */
export function laszipRecord(layout: RecordLayout): VlrContent {
  const items = itemsOf(layout);
  const data = new Uint8Array(ITEMS + 6 * items.length);
  const view = viewOf(data);
  view.setUint16(0, LAYERED, true);
  data.set([3, 4, 3], 4); // The release of LASzip whose format this is.
  view.setUint32(CHUNK_POINTS, VARIABLE_CHUNKS, true);
  data.fill(0xff, 16, ITEM_COUNT); // No special EVLRs.
  [items.length, ...items.flat()].forEach((number, index) => {
    view.setUint16(ITEM_COUNT + 2 * index, number, true);
  });
  return { userId: LASZIP, recordId: RECORD_ID, description: 'Layered LAZ', data };
}

/** Refuses, by the cause, a LAZ file that neither our decoder nor laz-perf can read. */
export function compressionOf({ header, vlrs }: LasFile, name: string): Compression {
  const data = findVlr(vlrs, LASZIP, RECORD_ID)?.data;
  if (!data || data.length < ITEMS) {
    throw new WayleaveError(`${name}: its points are compressed, but its LASzip VLR is missing`);
  }
  const refuse = (cause: string, remedy = 'Decompress it to LAS with laszip, and use that') =>
    new WayleaveError(`${name}: ${cause}, which cannot be read. ${remedy}.`);
  if (hasWaveform(header.format)) {
    throw refuse(`it is LAZ with waveform packets (point format ${header.format})`);
  }

  const view = viewOf(data);
  const compressor = view.getUint16(0, true);
  const count = Math.min(view.getUint16(ITEM_COUNT, true), Math.floor((data.length - ITEMS) / 6));
  const items = Array.from(
    { length: count },
    (_, item) => [0, 2, 4].map((at) => view.getUint16(ITEMS + 6 * item + at, true)) as Item,
  );
  if (compressor === UNCHUNKED || items.some(([, , version]) => version === 1)) {
    const release = `${data[4]}.${data[5]}r${view.getUint16(6, true)}`;
    throw refuse(`it is in the first LAZ format, as written by LASzip ${release}`);
  }
  const layered = header.format >= 6;
  if (compressor !== (layered ? LAYERED : CHUNKED) || items.join() !== itemsOf(header).join()) {
    const parts = items.map(([type, size, version]) => `${type} v${version} (${size} bytes)`);
    throw refuse(
      `its points of format ${header.format} use LAZ compressor ${compressor} with items ${parts.join(', ')}`,
    );
  }
  const chunkPoints = view.getUint32(CHUNK_POINTS, true);
  const variable = chunkPoints === VARIABLE_CHUNKS || chunkPoints === 0;
  return { layered, chunkPoints: variable ? undefined : chunkPoints };
}

function itemsOf(layout: RecordLayout): Item[] {
  const { format } = layout;
  const items: Item[] = [format >= 6 ? [10, 30, 3] : [6, 20, 2]];
  if (format === 1 || format === 3) items.push([7, 8, 2]);
  if (format === 2 || format === 3) items.push([8, 6, 2]);
  if (format === 7) items.push([11, 6, 3]);
  if (format === 8) items.push([12, 8, 3]);
  const extra = extraByteCount(layout);
  if (extra > 0) items.push(format >= 6 ? [14, extra, 3] : [0, extra, 2]);
  return items;
}
