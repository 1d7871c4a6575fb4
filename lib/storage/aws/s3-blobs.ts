import { DeleteObjectsCommand, HeadObjectCommand, ListObjectsV2Command } from '@aws-sdk/client-s3';
import { inBatches } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import type { BlobInfo, Blobs, ByteRange } from '../blobs.ts';
import { checkBlobKey, checkRange } from '../limits.ts';
import { nameOf, statusOf, withRetries } from './faults.ts';
import { s3Client } from './s3-client.ts';
import { addressOf, download, MissingObjectError, S3_ATTEMPTS } from './s3-download.ts';
import type { S3Object } from './s3-download.ts';
import { copyWithin, upload } from './s3-upload.ts';

/** Blobs as the objects of a bucket. */
export class S3Blobs implements Blobs {
  readonly #client = s3Client();
  readonly #bucket: string;

  constructor(bucket: string) {
    this.#bucket = bucket;
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    if (range) checkRange(range, Infinity, this.locate(key));
    if (range && range.start === range.end) {
      // HTTP cannot ask for no bytes.
      const info = await this.head(key);
      if (info) checkRange(range, info.size, this.locate(key));
      return info && Buffer.alloc(0);
    }
    const chunks: Uint8Array[] = [];
    try {
      for await (const chunk of download(this.#client, this.#object(key), range)) {
        chunks.push(chunk);
      }
    } catch (error) {
      if (error instanceof MissingObjectError) return undefined;
      throw error;
    }
    return Buffer.concat(chunks);
  }

  async *stream(key: string): AsyncGenerator<Uint8Array> {
    yield* download(this.#client, this.#object(key));
  }

  async head(key: string): Promise<BlobInfo | undefined> {
    return retrying(`read ${this.locate(key)}`, async () => {
      try {
        const found = await this.#client.send(new HeadObjectCommand(this.#object(key)));
        const { ContentLength, ETag, LastModified } = found;
        return { key, size: ContentLength!, version: ETag!, modified: LastModified! };
      } catch (error) {
        if (nameOf(error) === 'NotFound' || statusOf(error) === 404) return undefined;
        throw error;
      }
    });
  }

  async put(key: string, body: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    await upload(this.#client, this.#object(key), body);
  }

  async copy(from: string, to: string): Promise<void> {
    const source = await this.head(from);
    if (!source) throw new WayleaveError(`${this.locate(from)} is missing.`);
    // S3 refuses to copy an object onto itself.
    if (from !== to) await copyWithin(this.#client, source, this.#object(to));
  }

  async *list(prefix: string): AsyncGenerator<BlobInfo> {
    // Unencoded, a key with a control character would make the listing's XML unreadable.
    const input = { Bucket: this.#bucket, Prefix: prefix, EncodingType: 'url' as const };
    let ContinuationToken: string | undefined;
    do {
      const page = await retrying(`list s3://${this.#bucket}/${prefix}`, () =>
        this.#client.send(new ListObjectsV2Command({ ...input, ContinuationToken })),
      );
      for (const { Key = '', Size, ETag, LastModified } of page.Contents ?? []) {
        const key = page.EncodingType ? decodeURIComponent(Key.replaceAll('+', ' ')) : Key;
        yield { key, size: Size!, version: ETag!, modified: LastModified! };
      }
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken);
  }

  async delete(keys: readonly string[]): Promise<void> {
    keys.forEach(checkBlobKey);
    for (const batch of inBatches(keys, 1000)) {
      const Delete = { Objects: batch.map((Key) => ({ Key })), Quiet: true };
      await retrying(`delete from s3://${this.#bucket}`, async () => {
        const command = new DeleteObjectsCommand({ Bucket: this.#bucket, Delete });
        // S3 answers 200 even when some keys failed.
        const [failed] = (await this.#client.send(command)).Errors ?? [];
        if (!failed) return;
        throw Object.assign(new Error(`${failed.Key}: ${failed.Message}`), { name: failed.Code });
      });
    }
  }

  locate(key: string): string {
    return addressOf(this.#object(key));
  }

  #object(key: string): S3Object {
    checkBlobKey(key);
    return { Bucket: this.#bucket, Key: key };
  }
}

function retrying<Result>(what: string, call: () => Promise<Result>): Promise<Result> {
  return withRetries(what, call, S3_ATTEMPTS);
}
