/** How a file's point records are laid out. */
export interface RecordLayout {
  /** The point data record format, 0 to 10. */
  format: number;
  /** The format's standard length, plus any extra bytes. */
  recordLength: number;
}

/** Where each field lies in a record of formats 6 to 10. */
export const OFFSET = {
  x: 0,
  y: 4,
  z: 8,
  intensity: 12,
  returns: 14,
  flags: 15,
  classification: 16,
  userData: 17,
  scanAngle: 18,
  pointSourceId: 20,
  gpsTime: 22,
  rgb: 30,
  nir: 36,
} as const;

/** The bit of a record's flags that marks a point as not to be used. */
export const WITHHELD = 0b100;

/** Degrees in one unit of a scan angle, in formats 6 to 10. */
export const SCAN_ANGLE_UNIT = 0.006;

const STANDARD_LENGTHS = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

export const isPointFormat = (format: number): boolean => format in STANDARD_LENGTHS;

export const standardLength = (format: number): number => STANDARD_LENGTHS[format]!;

export const extraByteCount = ({ format, recordLength }: RecordLayout): number =>
  recordLength - standardLength(format);

export const hasWaveform = (format: number): boolean => [4, 5, 9, 10].includes(format);

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
