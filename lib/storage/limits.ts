// The limits of S3 and DynamoDB. The embedded adapters keep to them too, so that whatever works on
// a laptop works on a stack.
import { WayleaveError } from '../errors.ts';
import type { ByteRange } from './blobs.ts';
import type { Item, Key, KeyRange } from './table.ts';

export const MAX_PAGE_BYTES = 1024 * 1024;

/** Data of this size fits in DynamoDB's 400 KB beside the longest keys and our own attributes. */
export const MAX_DATA_BYTES = 396 * 1024;

export function checkBlobKey(key: string): void {
  checkKeyText(key, "blob's key", 1024);
}

export function checkRange({ start, end }: ByteRange, size: number, place: string): void {
  if (Number.isInteger(start) && Number.isInteger(end) && 0 <= start && start <= end) {
    if (end > size) throw pastTheEnd({ start, end }, place);
  } else {
    throw new RangeError(`${start} to ${end} is not a range of bytes in ${place}.`);
  }
}

export function pastTheEnd({ start, end }: ByteRange, place: string): WayleaveError {
  return new WayleaveError(`Bytes ${start} to ${end} run past the end of ${place}.`);
}

export function checkKey({ pk, sk }: Key): void {
  checkKeyText(pk, 'partition key', 2048);
  checkKeyText(sk, 'sort key', 1024);
}

export function checkKeyRange({ pk, prefix, after, limit }: KeyRange): void {
  checkKeyText(pk, 'partition key', 2048);
  if (prefix) checkKeyText(prefix, 'prefix of a sort key', 1024);
  if (after !== undefined) checkKeyText(after, 'sort key', 1024);
  if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
    throw new RangeError(`A page's limit must be a whole number above 0, not ${limit}.`);
  }
}

/** One text for each key, for maps and sets. */
export const keyText = ({ pk, sk }: Key): string => `${pk.length}:${pk}${sk}`;

export function checkBatchKeys(keys: readonly Key[]): void {
  const seen = new Set<string>();
  for (const key of keys) {
    checkKey(key);
    if (seen.size === seen.add(keyText(key)).size) {
      throw new WayleaveError(`A batch writes to ${describeKey(key)} twice.`);
    }
  }
}

/** As JSON has it: undefined properties are dropped, and NaN and the infinities become null. */
export const jsonOf = (data: unknown): string => JSON.stringify(data) ?? 'null';

export const fitsInItem = (json: string): boolean =>
  json.length * 3 <= MAX_DATA_BYTES || Buffer.byteLength(json) <= MAX_DATA_BYTES;

/** The text that an adapter stores for an item's data. */
export function encodeData(item: Item): string {
  if (item.revision !== undefined && !Number.isFinite(item.revision)) {
    throw new RangeError(`The revision of ${describeKey(item)} is ${item.revision}.`);
  }
  const json = jsonOf(item.data);
  if (fitsInItem(json)) return json;
  throw new WayleaveError(
    `${describeKey(item)} holds ${Buffer.byteLength(json)} bytes, and an item may hold ` +
      `${MAX_DATA_BYTES}.`,
  );
}

export const describeKey = ({ pk, sk }: Key): string => `${quote(sk)} in ${quote(pk)}`;

const LONE_SURROGATE = /\p{Surrogate}/u;

function checkKeyText(text: string, what: string, most: number): void {
  if (text === '') throw new WayleaveError(`A ${what} cannot be empty.`);
  if (text.length * 3 > most && Buffer.byteLength(text) > most) {
    throw new WayleaveError(
      `The ${what} ${quote(text)} has ${Buffer.byteLength(text)} bytes, and may have ${most}.`,
    );
  }
  // UTF-8 would turn every lone surrogate into the same character, and so merge different keys.
  if (LONE_SURROGATE.test(text)) {
    throw new WayleaveError(`The ${what} ${quote(text)} is not valid Unicode.`);
  }
}

const quote = (text: string) => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
