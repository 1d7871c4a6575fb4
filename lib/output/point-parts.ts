// A cell's share of a selection column: "WLPT", the format and the length of a JSON listing of the
// groups (32 bits each), that listing, and then all x, all y, all z and all classes.
import { WayleaveError } from '../errors.ts';

/** The points that one object selected, in metres. */
export interface PointGroup {
  id: string;
  label: string;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  classification: Uint8Array;
}

export function encodePointPart(groups: readonly PointGroup[]): Uint8Array {
  const listed = groups.map((group): Listed => [group.id, group.label, countOf(group)]);
  const listing = Buffer.from(JSON.stringify(listed));
  const head = Buffer.alloc(aligned(HEAD_BYTES + listing.length));
  head.write(MAGIC);
  head.writeUInt32LE(FORMAT, 4);
  head.writeUInt32LE(listing.length, 8);
  head.set(listing, HEAD_BYTES);
  const columns = COLUMNS.flatMap((name) => groups.map((group) => group[name]));
  const bytes = columns.map((of) => new Uint8Array(of.buffer, of.byteOffset, of.byteLength));
  return Buffer.concat([head, ...bytes]);
}

/** `place` names the part in errors. */
export function decodePointPart(part: Uint8Array, place = 'A part of a selection'): PointGroup[] {
  // Float64Array can only view bytes that start at a multiple of 8.
  const { buffer, byteOffset, length } = part.byteOffset % 8 === 0 ? part : new Uint8Array(part);
  const { listed, start } = readListing(Buffer.from(buffer, byteOffset, length), place);
  const total = listed.reduce((sum, [, , count]) => sum + count, 0);
  if (length !== start + POINT_BYTES * total) throw damaged(place);

  let next = 0;
  return listed.map(([id, label, count]) => {
    const first = next;
    next += count;
    const at = (column: number, size: number) =>
      byteOffset + start + 8 * total * column + size * first;
    return {
      id,
      label,
      x: new Float64Array(buffer, at(0, 8), count),
      y: new Float64Array(buffer, at(1, 8), count),
      z: new Float64Array(buffer, at(2, 8), count),
      classification: new Uint8Array(buffer, at(3, 1), count),
    };
  });
}

export function countOf(group: PointGroup): number {
  if (COLUMNS.every((name) => group[name].length === group.x.length)) return group.x.length;
  throw new RangeError(`The points of ${group.id} have columns of different lengths.`);
}

type Listed = [id: string, label: string, count: number];

const MAGIC = 'WLPT';
const FORMAT = 1;
const HEAD_BYTES = 12;
const POINT_BYTES = 25;
const COLUMNS = ['x', 'y', 'z', 'classification'] as const;

const aligned = (bytes: number) => Math.ceil(bytes / 8) * 8;

const damaged = (place: string) => new WayleaveError(`${place} is damaged. Run again with --full.`);

function readListing(part: Buffer, place: string): { listed: Listed[]; start: number } {
  if (part.length < HEAD_BYTES || part.toString('latin1', 0, 4) !== MAGIC) throw damaged(place);
  const format = part.readUInt32LE(4);
  if (format > FORMAT) {
    throw new WayleaveError(
      `${place} has format ${format}, and this Wayleave reads up to ${FORMAT}. Upgrade Wayleave.`,
    );
  }
  const end = HEAD_BYTES + part.readUInt32LE(8);
  try {
    const listed = JSON.parse(part.toString('utf8', HEAD_BYTES, end)) as Listed[];
    return { listed, start: aligned(end) };
  } catch {
    throw damaged(place);
  }
}
