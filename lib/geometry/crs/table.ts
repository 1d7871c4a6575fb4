import { inflateRawSync } from 'node:zlib';
import type { Crs, Datum } from './crs.ts';
import { BLOCKS, CODES_IN_BLOCK, NAMES } from './table.generated.ts';
import { comparableName } from './wkt.ts';

/** A horizontal or a vertical system. */
export interface SingleEntry {
  code: number;
  name: string;
  wkt: string;
  projection?: string;
  datum?: Datum;
  area?: Crs['area'];
  /** The code is Esri's own, and means nothing to a reader of EPSG codes. */
  esri?: true;
}

/** Without a vertical code, its heights are above the ellipsoid. */
export interface CompoundEntry {
  code: number;
  name: string;
  horizontal: number;
  vertical?: number;
}

type Entry = SingleEntry | CompoundEntry;
type Listed = Entry | { replacedBy: number } | { refusal: string };
type Names = Record<'systems' | 'datums', Record<string, number>>;

const blocks = new Map<number, Record<number, Listed>>();
let names: Record<keyof Names, Map<string, number>> | undefined;

export function entryOf(code: number): Entry | undefined {
  const entry = listed(code);
  if (!entry || 'refusal' in entry) return undefined;
  return 'replacedBy' in entry ? entryOf(entry.replacedBy) : { ...entry, code };
}

/** Why a code that is known has no entry, as the rest of a sentence about it. */
export function refusalOf(code: number): string | undefined {
  const entry = listed(code);
  return entry && 'refusal' in entry ? entry.refusal : undefined;
}

export function singleEntryOf(code: number | undefined): SingleEntry | undefined {
  const entry = code === undefined ? undefined : entryOf(code);
  return entry && 'wkt' in entry ? entry : undefined;
}

/** By EPSG's name or Esri's. A datum's code is that of its geographic system. */
export function codeNamed(kind: keyof Names, name: string): number | undefined {
  if (!names) {
    const { systems, datums } = unpack<Names>(NAMES);
    names = { systems: byComparableName(systems), datums: byComparableName(datums) };
  }
  return names[kind].get(comparableName(name));
}

function listed(code: number): Listed | undefined {
  const at = Math.floor(code / CODES_IN_BLOCK);
  const packed = BLOCKS[at];
  if (!packed) return undefined;
  if (!blocks.has(at)) blocks.set(at, unpack(packed));
  return blocks.get(at)![code];
}

function byComparableName(codes: Record<string, number>): Map<string, number> {
  // Reversed, so that the first of two alike names wins.
  const entries = Object.entries(codes).reverse();
  return new Map(entries.map(([name, code]) => [comparableName(name), code]));
}

function unpack<Value>(packed: string): Value {
  return JSON.parse(inflateRawSync(Buffer.from(packed, 'base64')).toString()) as Value;
}
