// Records of any point format, restated in the one of formats 6 to 8 that has room for them.
import type { LasHeader } from './header.ts';
import {
  extraByteCount,
  OFFSET,
  type RecordLayout,
  SCAN_ANGLE_UNIT,
  standardLength,
  viewOf,
} from './point-format.ts';

type Source = RecordLayout & Pick<LasHeader, 'minorVersion'>;

const MODERN_FORMATS = [6, 6, 7, 7, 6, 7, 6, 7, 8, 6, 8];
const LEGACY = { returns: 14, classification: 15, scanAngle: 16, source: 18, optional: 20 };

export function modernLayout(layout: RecordLayout): RecordLayout {
  const format = MODERN_FORMATS[layout.format]!;
  return { format, recordLength: standardLength(format) + extraByteCount(layout) };
}

/** Only waveform packets are left out. Records that are modern already are returned as they are. */
export function modernRecords(records: Uint8Array, source: Source): Uint8Array {
  const { format, recordLength } = modernLayout(source);
  if (format === source.format) return records;
  const modern = new Uint8Array((records.length / source.recordLength) * recordLength);
  const copy = (from: number, to: number, length: number) => {
    for (let at = 0; at < modern.length; at += recordLength, from += source.recordLength) {
      for (let byte = 0; byte < length; byte++) modern[at + to + byte] = records[from + byte]!;
    }
  };

  if (source.format >= 6) {
    copy(0, 0, standardLength(format));
  } else {
    const hasTime = source.format !== 0 && source.format !== 2;
    copy(0, 0, OFFSET.returns);
    copy(OFFSET.userData, OFFSET.userData, 1);
    copy(LEGACY.source, OFFSET.pointSourceId, 2);
    if (hasTime) copy(LEGACY.optional, OFFSET.gpsTime, 8);
    if (format === 7) copy(LEGACY.optional + (hasTime ? 8 : 0), OFFSET.rgb, 6);
    unpackLegacyBits(records, source, modern, recordLength);
  }
  copy(standardLength(source.format), standardLength(format), extraByteCount(source));
  return modern;
}

function unpackLegacyBits(records: Uint8Array, source: Source, modern: Uint8Array, length: number) {
  const view = viewOf(modern);
  // LAS 1.1 took the class's top three bits for the synthetic, key point and withheld flags.
  const classBits = source.minorVersion === 0 ? 0xff : 0x1f;
  for (let from = 0, to = 0; to < modern.length; from += source.recordLength, to += length) {
    const returns = records[from + LEGACY.returns]!;
    const classification = records[from + LEGACY.classification]!;
    const degrees = (records[from + LEGACY.scanAngle]! << 24) >> 24;
    modern[to + OFFSET.returns] = (returns & 7) | (((returns >> 3) & 7) << 4);
    modern[to + OFFSET.flags] = (returns & 0xc0) | ((classification & ~classBits) >> 5);
    modern[to + OFFSET.classification] = classification & classBits;
    view.setInt16(to + OFFSET.scanAngle, Math.round(degrees / SCAN_ANGLE_UNIT), true);
  }
}
