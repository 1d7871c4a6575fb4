import { GetObjectCommand, HeadObjectCommand, paginateListObjectsV2 } from '@aws-sdk/client-s3';
import type { S3Client } from '@aws-sdk/client-s3';
import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { statusOf } from '../../storage/aws/faults.ts';
import { s3Client } from '../../storage/aws/s3-client.ts';
import { SignedReads } from './signed-reads.ts';
import { TileChangedError, type TileSource, type Transport } from './tile-source.ts';

export const s3Transport: Transport = {
  async stat(location) {
    try {
      const head = await s3Client().send(new HeadObjectCommand(objectAt(location)));
      return { location, version: versionOf(head.ETag), size: head.ContentLength ?? 0 };
    } catch (error) {
      if (statusOf(error) === 404) return undefined;
      throw describeFault(location, error);
    }
  },

  async read({ location, version }, start, end) {
    const [key, range] = [`${version} ${location}`, `bytes=${start}-${end - 1}`];
    const client = s3Client();
    const signed = signedReadsOf(client);
    const askAfresh = async () => {
      const input = { ...objectAt(location), Range: range, IfMatch: `"${version}"` };
      const { Body, ETag } = await client.send(signed.learnFrom(new GetObjectCommand(input), key), {
        abortSignal: AbortSignal.timeout(TIMEOUT_MS),
      });
      return { bytes: (await Body?.transformToByteArray()) ?? new Uint8Array(), etag: ETag };
    };
    try {
      const { bytes, etag } = (await signed.read(key, range)) ?? (await askAfresh());
      // Not every store that speaks S3 honours If-Match.
      if (versionOf(etag) === version) return bytes;
    } catch (error) {
      if (![404, 412, 416].includes(statusOf(error) ?? 0)) throw describeFault(location, error);
    }
    throw new TileChangedError(location);
  },
};

/** Every object whose address starts with the given one. */
export async function* listObjects(prefix: string): AsyncGenerator<TileSource> {
  const { Bucket, Key: Prefix } = objectAt(prefix);
  try {
    for await (const page of paginateListObjectsV2({ client: s3Client() }, { Bucket, Prefix })) {
      for (const { Key = '', ETag, Size = 0 } of page.Contents ?? []) {
        yield { location: `s3://${Bucket}/${Key}`, version: versionOf(ETag), size: Size };
      }
    }
  } catch (error) {
    throw describeFault(prefix, error);
  }
}

const TIMEOUT_MS = 60_000;

const signedReads = new WeakMap<S3Client, SignedReads>();

const signedReadsOf = (client: S3Client) =>
  signedReads.get(client) ?? signedReads.set(client, new SignedReads(client)).get(client)!;

/** The key is taken as written, never URL-decoded, so `+` and `%` stand for themselves. */
function objectAt(location: string) {
  const [Bucket = '', ...parts] = location.slice('s3://'.length).split('/');
  return { Bucket, Key: parts.join('/') };
}

const versionOf = (etag = '') => etag.replaceAll('"', '');

function describeFault(location: string, error: unknown): Error {
  const status = statusOf(error) ?? 0;
  const { name } = error as Error;
  const isRefusal = status >= 300 && status < 500 && status !== 408 && status !== 429;
  const mayPass = !isRefusal || /Timeout|Expired/.test(name);
  const Fault = mayPass ? TransientError : WayleaveError;
  const cause = `${status || name}: ${messageOf(error)}`;
  return new Fault(`${location}: cannot be read from S3 (${cause}).`, { cause: error });
}
