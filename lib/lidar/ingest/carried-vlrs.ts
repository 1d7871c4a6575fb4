// What a converted tile keeps of its original's VLRs.
import { UsageError, WayleaveError } from '../../errors.ts';
import { describeCrs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { declaredCrs, isCrsRecord, wktRecord } from '../las/declared-crs.ts';
import { EXTRA_BYTES, parseExtraBytes } from '../las/extra-bytes.ts';
import type { LasFile } from '../las/las-file.ts';
import { extraByteCount } from '../las/point-format.ts';
import type { Vlr, VlrContent } from '../las/vlrs.ts';
import { LASZIP } from '../laz/laszip-record.ts';

type Warn = (message: string) => void;

/** `givenWkt` is for a file that has no CRS of its own, or one that cannot be understood. */
export async function carriedVlrs(
  file: LasFile,
  givenWkt: string | undefined,
  warn: Warn,
): Promise<VlrContent[]> {
  const kept = file.vlrs.filter((vlr) => !describesOldBytes(vlr));
  const readable = kept.flatMap(({ data, ...vlr }) => {
    if (data) return { ...vlr, data };
    warn(`its VLR ${JSON.stringify(vlr.userId)} ${vlr.recordId} is too large, and is left out`);
    return [];
  });
  const extraBytes = readable.find(isExtraBytes);
  return [
    ...(await crsVlrs(readable.filter(isCrsRecord), givenWkt, warn)),
    ...(extraBytes ? extraBytesVlrs(extraBytes, extraByteCount(file.header), warn) : []),
    ...readable.filter((vlr) => !isCrsRecord(vlr) && !isExtraBytes(vlr)),
  ];
}

/** The WKT of a CRS that the user gave. */
export async function wktOfGivenCrs(crs: string): Promise<string> {
  const { wkt } = await resolveCrs(crs);
  if (wkt) return wkt;
  throw new UsageError('A tile cannot hold a proj string as its CRS. Give an EPSG code or WKT.');
}

async function crsVlrs(vlrs: VlrContent[], givenWkt: string | undefined, warn: Warn) {
  let wkt: string | undefined;
  try {
    wkt = await declaredCrs(vlrs);
    if (wkt !== undefined && givenWkt !== undefined) {
      const own = describeCrs(await resolveCrs(wkt));
      const given = describeCrs(await resolveCrs(givenWkt));
      if (own !== given) warn(`it declares ${own}, which is kept; ${given} is not applied to it`);
    }
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    const outcome = givenWkt ? 'The one given takes its place.' : 'It is kept as it is.';
    warn(`its CRS cannot be used. ${error.message} ${outcome}`);
    return givenWkt ? [wktRecord(givenWkt)] : vlrs;
  }
  wkt ??= givenWkt;
  if (wkt !== undefined) return [wktRecord(wkt)];
  warn('it declares no CRS, and is converted without one. Give it one with --crs.');
  return vlrs;
}

function extraBytesVlrs(vlr: VlrContent, available: number, warn: Warn): VlrContent[] {
  const fields = parseExtraBytes(vlr.data);
  if (fields && fields.reduce((sum, { size }) => sum + size, 0) <= available) {
    return [{ ...vlr, data: Buffer.concat(fields.map(({ descriptor }) => descriptor)) }];
  }
  warn(`its extra bytes VLR does not fit its ${available} extra bytes, which are kept unnamed`);
  return [];
}

const isExtraBytes = ({ userId, recordId }: VlrContent) =>
  userId === EXTRA_BYTES.userId && recordId === EXTRA_BYTES.recordId;

/** Compression, spatial indexes and waveforms, none of which holds for the new file. */
const describesOldBytes = ({ userId, recordId }: Vlr) =>
  userId === LASZIP ||
  userId === 'copc' ||
  (userId === 'LAStools' && recordId === 30) ||
  (userId === 'LASF_Spec' && ((recordId >= 100 && recordId < 355) || recordId === 65535));
