import { WayleaveError } from '../../errors.ts';
import { type LasHeader, parseHeader } from './header.ts';
import { EVLR_HEAD, findVlr, parseVlrHead, type Vlr, VLR_HEAD } from './vlrs.ts';

/** A file that is read by range. `end` is not included, and is never past `size`. */
export interface ByteSource {
  /** What messages call the file. */
  name: string;
  size: number;
  get(start: number, end: number): Promise<Uint8Array>;
}

export interface LasFile {
  header: LasHeader;
  /** The VLRs, then the extended ones. */
  vlrs: Vlr[];
}

const READ_AHEAD = 4096;
const MOST_METADATA = 64 * 2 ** 20;
const MOST_EVLRS = 10_000;

/** Reads what a LAS, LAZ or COPC file says about itself. */
export async function openLas(source: ByteSource): Promise<LasFile> {
  const { name, size } = source;
  const read = readingAhead(source);
  const header = parseHeader(await read(0, Math.min(size, READ_AHEAD)), name);
  const { headerLength, pointOffset } = header;
  if (pointOffset > size) throw truncated(source, 'its points should start', pointOffset);
  if (pointOffset > MOST_METADATA) {
    throw new WayleaveError(`${name}: it has more than the 64 MB of VLRs that can be read`);
  }
  const vlrs = walkVlrs(await read(headerLength, pointOffset), header);
  return { header, vlrs: vlrs.concat(await walkEvlrs(source, read, header)) };
}

export const isCopc = ({ header, vlrs }: LasFile): boolean =>
  header.compressed && findVlr(vlrs, 'copc', 1)?.start === header.headerLength + VLR_HEAD;

export function truncated({ name, size }: ByteSource, what: string, at: number): WayleaveError {
  return new WayleaveError(
    `${name}: the file is truncated: it has ${size} bytes, but ${what} at byte ${at}`,
  );
}

type Read = ByteSource['get'];

/** Counts are often wrong, so this takes whatever looks like a VLR and fits before the points. */
function walkVlrs(bytes: Uint8Array, { headerLength, vlrCount }: LasHeader): Vlr[] {
  const vlrs: Vlr[] = [];
  for (let at = 0; at + VLR_HEAD <= bytes.length;) {
    const vlr = parseVlrHead(bytes.subarray(at), headerLength + at, false);
    const end = at + VLR_HEAD + vlr.length;
    if (end > bytes.length || (vlrs.length >= vlrCount && !looksNamed(vlr))) break;
    if (vlr.userId === '' && vlr.length === 0 && vlr.recordId === 0) {
      if (bytes.subarray(at).every((byte) => byte === 0)) break;
    }
    vlrs.push({ ...vlr, data: bytes.subarray(at + VLR_HEAD, end) });
    at = end;
  }
  return vlrs;
}

async function walkEvlrs(source: ByteSource, read: Read, header: LasHeader): Promise<Vlr[]> {
  const { evlrOffset, evlrCount, pointOffset } = header;
  const vlrs: Vlr[] = [];
  if (evlrOffset < pointOffset) return vlrs;
  let held = 0;
  for (let at = evlrOffset; vlrs.length < MOST_EVLRS;) {
    const promised = vlrs.length < evlrCount;
    if (at + EVLR_HEAD > source.size) {
      // A file that ends just after an EVLR has only counted them wrongly.
      if (!promised || (at === source.size && vlrs.length > 0)) break;
      throw truncated(source, 'an extended VLR should start', at);
    }
    const vlr = parseVlrHead(await read(at, at + EVLR_HEAD), at, true);
    at = vlr.start + vlr.length;
    if (!promised && (at > source.size || !looksNamed(vlr))) break;
    if (at > source.size) throw truncated(source, 'an extended VLR should end', at);
    if (!isBulk(vlr) && held + vlr.length <= MOST_METADATA) {
      held += vlr.length;
      vlr.data = await read(vlr.start, at);
    }
    vlrs.push(vlr);
  }
  return vlrs;
}

const looksNamed = ({ userId }: Vlr) => /^[ -~]{2,}$/.test(userId);

const isBulk = ({ userId, recordId }: Vlr) =>
  (userId === 'copc' && recordId === 1000) || (userId === 'LASF_Spec' && recordId === 65535);

/** Serves small neighbouring reads from one request. */
function readingAhead(source: ByteSource): Read {
  let held: { start: number; bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() };
  return async (start, end) => {
    if (end === start) return new Uint8Array();
    if (start < held.start || end > held.start + held.bytes.length) {
      const until = Math.min(source.size, Math.max(end, start + READ_AHEAD));
      held = { start, bytes: await source.get(start, until) };
    }
    return held.bytes.subarray(start - held.start, end - held.start);
  };
}
