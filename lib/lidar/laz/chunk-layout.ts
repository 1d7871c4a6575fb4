// A chunk holds its first record as it is, its point count, the size of each layer, and the layers.
import { WayleaveError } from '../../errors.ts';
import {
  extraByteCount,
  OFFSET,
  type RecordLayout,
  standardLength,
  viewOf,
} from '../las/point-format.ts';

/** What can be decoded besides X, Y and returns, which every other field depends on. */
export type Field = keyof typeof FIELD_SIZES | 'extraBytes';

/** One layer, and the bytes of a record that it holds. */
export interface Layer {
  field: Field | 'xy';
  offset: number;
  size: number;
}

/** The message is the cause alone: whoever read the chunk adds the file and the place. */
export class CorruptChunkError extends WayleaveError {
  override name = 'CorruptChunkError';
}

/** In the order of their layers. */
export const FIELD_SIZES = {
  z: 4,
  classification: 1,
  flags: 1,
  intensity: 2,
  scanAngle: 2,
  userData: 1,
  pointSourceId: 2,
  gpsTime: 8,
  rgb: 6,
  nir: 2,
} as const;

/** The layers of a record's first 30 bytes, which are coded together. */
export const POINT_LAYERS = 9;

/** How many of a chunk's first bytes `leadingBytesFor` needs to see. */
export function chunkHeadLength(layout: RecordLayout): number {
  return layout.recordLength + 4 + 4 * layersOf(layout).length;
}

/** How many of a chunk's first bytes are needed to decode these fields. */
export function leadingBytesFor(
  head: Uint8Array,
  layout: RecordLayout,
  fields: readonly Field[],
): number {
  const { sizes } = readChunkHead(head, layout);
  const last = layersOf(layout).findLastIndex((layer) => isWanted(layer, fields));
  return sizes.slice(0, last + 1).reduce((sum, size) => sum + size, chunkHeadLength(layout));
}

export function readChunkHead(
  chunk: Uint8Array,
  layout: RecordLayout,
): { pointCount: number; sizes: number[] } {
  const length = chunkHeadLength(layout);
  if (chunk.length < length) {
    throw new CorruptChunkError(`it has ${chunk.length} bytes, and its head alone takes ${length}`);
  }
  const view = viewOf(chunk);
  const word = (index: number) => view.getUint32(layout.recordLength + 4 * index, true);
  return { pointCount: word(0), sizes: layersOf(layout).map((_, index) => word(1 + index)) };
}

export const isWanted = ({ field }: Layer, fields: readonly Field[]): boolean =>
  field === 'xy' || fields.includes(field);

let latest: (RecordLayout & { layers: Layer[] }) | undefined;

export function layersOf({ format, recordLength }: RecordLayout): readonly Layer[] {
  if (latest?.format !== format || latest.recordLength !== recordLength) {
    latest = { format, recordLength, layers: listLayers({ format, recordLength }) };
  }
  return latest.layers;
}

function listLayers(layout: RecordLayout): Layer[] {
  const { format, recordLength } = layout;
  if (![6, 7, 8].includes(format) || extraByteCount(layout) < 0) {
    throw new WayleaveError(
      `layered LAZ holds point formats 6 to 8, not format ${format} in ${recordLength} bytes`,
    );
  }
  const standard = standardLength(format);
  const fields = Object.keys(FIELD_SIZES) as (keyof typeof FIELD_SIZES)[];
  return [
    { field: 'xy', offset: OFFSET.x, size: 8 },
    ...fields
      .map((field) => ({ field, offset: OFFSET[field], size: FIELD_SIZES[field] }))
      .filter(({ offset }) => offset < standard),
    ...Array.from({ length: extraByteCount(layout) }, (_, index) => ({
      field: 'extraBytes' as const,
      offset: standard + index,
      size: 1,
    })),
  ];
}
