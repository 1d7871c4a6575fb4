import { createHash } from 'node:crypto';
import { WayleaveError } from '../errors.ts';
import type { Blobs, ByteRange } from '../storage/blobs.ts';
import { blobKeys } from './keys.ts';

/** The version of everything that the pipeline stores. */
export const FORMAT = 1;

export interface Versioned {
  format: number;
}

export function checkFormat<Data extends Versioned>(data: Data, what: string): Data {
  if (data.format <= FORMAT) return data;
  throw new WayleaveError(
    `${what} has format ${data.format}, and this Wayleave reads up to ${FORMAT}. Upgrade Wayleave.`,
  );
}

export function encodeStored(data: object): Buffer {
  return Buffer.from(JSON.stringify({ format: FORMAT, ...data }));
}

export async function putStored(blobs: Blobs, key: string, data: object): Promise<void> {
  await blobs.put(key, encodeStored(data));
}

export async function findStored<Data>(
  blobs: Blobs,
  key: string,
  range?: ByteRange,
): Promise<Data | undefined> {
  const bytes = await blobs.get(key, range);
  if (!bytes) return undefined;
  let data: Data & Versioned;
  try {
    data = JSON.parse(new TextDecoder().decode(bytes)) as Data & Versioned;
  } catch {
    throw new WayleaveError(`${blobs.locate(key)} is damaged. Run again with --full.`);
  }
  return checkFormat(data, blobs.locate(key));
}

export async function getStored<Data>(blobs: Blobs, key: string, range?: ByteRange): Promise<Data> {
  const data = await findStored<Data>(blobs, key, range);
  if (data) return data;
  throw new WayleaveError(`${blobs.locate(key)} is missing. Run again with --full.`);
}

/** 128 bits of SHA-256, of bytes or of a value's JSON. */
export function digest(content: unknown): string {
  const bytes = content instanceof Uint8Array ? content : JSON.stringify(content);
  return createHash('sha256').update(bytes).digest('hex').slice(0, 32);
}

/** Stores part of a snapshot under a key that follows from its content, and gives that key. */
export async function putByContent(blobs: Blobs, content: object): Promise<string> {
  const bytes = content instanceof Uint8Array ? content : encodeStored(content);
  const key = `${blobKeys.snapshots}${digest(bytes)}`;
  await blobs.put(key, bytes);
  return key;
}
