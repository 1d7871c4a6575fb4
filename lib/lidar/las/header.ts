import { WayleaveError } from '../../errors.ts';
import { isPointFormat, type RecordLayout, standardLength, viewOf } from './point-format.ts';

export type Triple = [x: number, y: number, z: number];

export interface LasHeader extends RecordLayout {
  minorVersion: number;
  compressed: boolean;
  pointCount: number;
  scale: Triple;
  offset: Triple;
  /** As the header states them, which may be wrong. */
  min: Triple;
  max: Triple;
  globalEncoding: number;
  /** Whether GPS times are adjusted standard time; otherwise they are seconds of some week. */
  adjustedGpsTime: boolean;
  headerLength: number;
  pointOffset: number;
  vlrCount: number;
  /** Zero when there are none. */
  evlrOffset: number;
  evlrCount: number;
  waveformOffset: number;
  /** The header as it was read, for the fields that only say where the file came from. */
  bytes: Uint8Array;
}

/** The length of a LAS 1.4 header, the longest. */
export const HEADER_LENGTH = 375;
const SHORTEST_HEADER = 227;

export const ADJUSTED_GPS_TIME = 1;

/** Where each field lies in a header. */
export const HEADER = {
  fileSourceId: 4,
  globalEncoding: 6,
  projectId: 8,
  version: 24,
  system: 26,
  software: 58,
  creationDate: 90,
  headerLength: 94,
  pointOffset: 96,
  vlrCount: 100,
  format: 104,
  recordLength: 105,
  legacyPointCount: 107,
  scale: 131,
  offset: 155,
  bounds: 179,
  waveformOffset: 227,
  evlrOffset: 235,
  evlrCount: 243,
  pointCount: 247,
} as const;

/** Reads a header from a file's first bytes. `name` is the file's, for messages. */
export function parseHeader(start: Uint8Array, name: string): LasHeader {
  const refuse = (cause: string) => new WayleaveError(`${name}: ${cause}`);
  if (start.length === 0) throw refuse('the file is empty');
  if (String.fromCharCode(...start.subarray(0, 4)) !== 'LASF') {
    throw refuse('not a LAS or LAZ file: it does not begin with "LASF"');
  }
  const truncated = `the file is truncated: it ends inside its header, at byte ${start.length}`;
  if (start.length < SHORTEST_HEADER) throw refuse(truncated);

  // Fields past the header's own length read as zero, whatever its version claims.
  const headerLength = viewOf(start).getUint16(HEADER.headerLength, true);
  if (start.length < Math.min(headerLength, HEADER_LENGTH)) throw refuse(truncated);
  if (headerLength < SHORTEST_HEADER) {
    throw refuse(`the header is corrupt: it gives its length as ${headerLength} bytes`);
  }
  const bytes = new Uint8Array(HEADER_LENGTH);
  bytes.set(start.subarray(0, Math.min(headerLength, HEADER_LENGTH)));

  const [major, minor] = bytes.subarray(HEADER.version);
  if (major !== 1 || minor! > 4) {
    throw refuse(`LAS ${major}.${minor} cannot be read: only versions 1.0 to 1.4 can`);
  }
  const header = readFields(bytes, minor!);
  const fault = faultOf(header);
  if (fault) throw refuse(`the header is corrupt: ${fault}`);
  return header;
}

function readFields(bytes: Uint8Array, minorVersion: number): LasHeader {
  const view = viewOf(bytes);
  const long = (at: number, since: number) =>
    minorVersion >= since ? Number(view.getBigUint64(at, true)) : 0;
  const triple = (at: number, step = 8) =>
    [0, 1, 2].map((axis) => view.getFloat64(at + axis * step, true)) as Triple;
  const globalEncoding = minorVersion >= 2 ? view.getUint16(HEADER.globalEncoding, true) : 0;
  return {
    minorVersion,
    format: view.getUint8(HEADER.format) & 0x3f,
    compressed: view.getUint8(HEADER.format) > 0x3f,
    recordLength: view.getUint16(HEADER.recordLength, true),
    pointCount: long(HEADER.pointCount, 4) || view.getUint32(HEADER.legacyPointCount, true),
    scale: triple(HEADER.scale),
    offset: triple(HEADER.offset),
    max: triple(HEADER.bounds, 16),
    min: triple(HEADER.bounds + 8, 16),
    globalEncoding,
    adjustedGpsTime: (globalEncoding & ADJUSTED_GPS_TIME) !== 0,
    headerLength: view.getUint16(HEADER.headerLength, true),
    pointOffset: view.getUint32(HEADER.pointOffset, true),
    vlrCount: view.getUint32(HEADER.vlrCount, true),
    evlrOffset: long(HEADER.evlrOffset, 4),
    evlrCount: minorVersion >= 4 ? view.getUint32(HEADER.evlrCount, true) : 0,
    waveformOffset: long(HEADER.waveformOffset, 3),
    bytes,
  };
}

function faultOf(header: LasHeader): string | undefined {
  const { format, recordLength, scale, offset, pointOffset, headerLength } = header;
  if (!isPointFormat(format)) return `there is no point format ${format}`;
  if (recordLength < standardLength(format)) {
    return `a point of format ${format} takes ${standardLength(format)} bytes, not ${recordLength}`;
  }
  if (!scale.every((step) => Math.abs(step) > 1e-30 && Math.abs(step) < 1e30)) {
    return `its scale is ${scale.join(', ')}`;
  }
  if (!offset.every(Number.isFinite)) return `its offset is ${offset.join(', ')}`;
  if (pointOffset < headerLength) return `its points would start inside it, at byte ${pointOffset}`;
  return undefined;
}
