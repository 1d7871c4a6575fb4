/** The blob port: S3 on a stack, a folder on a laptop. Keys are paths with `/` between parts. */
export interface Blobs {
  /** Undefined when there is no such blob. A range past its end is an error. */
  get(key: string, range?: ByteRange): Promise<Uint8Array | undefined>;
  /** The whole blob, piece by piece. A missing blob is an error. */
  stream(key: string): AsyncIterable<Uint8Array>;
  head(key: string): Promise<BlobInfo | undefined>;
  /** Readers see the old blob or the whole new one, whatever happens to the writer. */
  put(key: string, body: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>;
  /** As atomic as `put`. */
  copy(from: string, to: string): Promise<void>;
  /** In the order of the keys' UTF-8 bytes. */
  list(prefix: string): AsyncIterable<BlobInfo>;
  /** Missing keys are ignored. */
  delete(keys: readonly string[]): Promise<void>;
  /** Where another program finds the blob: an absolute path or an `s3://` address. */
  locate(key: string): string;
}

/** From `start` up to but not including `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface BlobInfo {
  key: string;
  size: number;
  /** Differs whenever the content does. */
  version: string;
  modified: Date;
}

export async function listAll(blobs: Blobs, prefix: string): Promise<BlobInfo[]> {
  const found: BlobInfo[] = [];
  for await (const blob of blobs.list(prefix)) found.push(blob);
  return found;
}

export async function deleteUnder(blobs: Blobs, prefix: string): Promise<void> {
  await blobs.delete((await listAll(blobs, prefix)).map(({ key }) => key));
}
