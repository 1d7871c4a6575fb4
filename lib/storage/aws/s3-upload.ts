import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CopyObjectCommand,
  CreateMultipartUploadCommand,
  HeadObjectCommand,
  PutObjectCommand,
  UploadPartCommand,
  UploadPartCopyCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { randomUUID } from 'node:crypto';
import { mapConcurrently } from '../../concurrency.ts';
import type { BlobInfo } from '../blobs.ts';
import { nameOf, withRetries } from './faults.ts';
import { addressOf, S3_ATTEMPTS, type S3Object } from './s3-download.ts';

/** Holds a few parts in memory, however long the body. The object appears whole or not at all. */
export async function upload(
  client: S3Client,
  object: S3Object,
  body: Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  const parts = inParts(body instanceof Uint8Array ? [body] : body);
  try {
    const first = (await parts.next()).value!;
    if (first.length < PART_BYTES) {
      await writing(object, () => client.send(new PutObjectCommand({ ...object, Body: first })));
      return;
    }
    await inMultipartUpload(client, object, {}, async (UploadId) => {
      const sent: Promise<string | undefined>[] = [];
      const send = (Body: Uint8Array) => {
        const input = { ...object, UploadId, PartNumber: sent.length + 1, Body };
        const tag = writing(object, () => client.send(new UploadPartCommand(input)));
        sent.push(tag.then(({ ETag }) => ETag));
        // Its failure is thrown below, when its turn comes.
        sent.at(-1)!.catch(() => {});
      };
      try {
        send(first);
        for await (const part of parts) {
          await sent.at(-PARTS_AT_ONCE);
          if (part.length > 0) send(part);
        }
        return await Promise.all(sent);
      } finally {
        await Promise.allSettled(sent);
      }
    });
  } finally {
    await parts.return(undefined);
  }
}

/** What must hold of the object that a write replaces. */
export type WriteCondition = { IfMatch?: string; IfNoneMatch?: '*' };

/** Copies inside S3, in parts when the source is large: one request can copy at most 5 GB. */
export async function copyWithin(
  client: S3Client,
  source: BlobInfo,
  to: S3Object,
  condition: WriteCondition = {},
): Promise<void> {
  const CopySource = `${to.Bucket}/${source.key.split('/').map(encodeURIComponent).join('/')}`;
  const size = Math.max(COPIED_PART_BYTES, Math.ceil(source.size / MAX_PARTS));
  if (source.size <= size) {
    await writing(to, () =>
      client.send(new CopyObjectCommand({ ...to, ...condition, CopySource })),
    );
    return;
  }
  const starts = Array.from({ length: Math.ceil(source.size / size) }, (_, part) => part * size);
  await inMultipartUpload(client, to, condition, (UploadId) =>
    mapConcurrently(starts, 2 * PARTS_AT_ONCE, async (start, index) => {
      const input = {
        ...to,
        UploadId,
        PartNumber: index + 1,
        CopySource,
        CopySourceIfMatch: source.version,
        CopySourceRange: `bytes=${start}-${Math.min(start + size, source.size) - 1}`,
      };
      const response = await writing(to, () => client.send(new UploadPartCopyCommand(input)));
      return response.CopyPartResult?.ETag;
    }),
  );
}

const PART_BYTES = 8 * 1024 * 1024;
const COPIED_PART_BYTES = 512 * 1024 * 1024;
const MAX_PARTS = 10_000;
const PARTS_AT_ONCE = 4;

function writing<Result>(object: S3Object, call: () => Promise<Result>): Promise<Result> {
  return withRetries(`write ${addressOf(object)}`, call, S3_ATTEMPTS);
}

/** `sendParts` gives the ETag of each part, in order. */
async function inMultipartUpload(
  client: S3Client,
  object: S3Object,
  condition: WriteCondition,
  sendParts: (uploadId: string | undefined) => Promise<(string | undefined)[]>,
): Promise<void> {
  const Metadata = { 'write-id': randomUUID() };
  const isStored = async () => {
    const found = await client.send(new HeadObjectCommand(object)).catch(() => undefined);
    return found?.Metadata?.['write-id'] === Metadata['write-id'];
  };
  const { UploadId } = await writing(object, () =>
    client.send(new CreateMultipartUploadCommand({ ...object, Metadata })),
  );
  try {
    const Parts = (await sendParts(UploadId)).map((ETag, at) => ({ ETag, PartNumber: at + 1 }));
    const input = { ...object, ...condition, UploadId, MultipartUpload: { Parts } };
    await writing(object, () =>
      client.send(new CompleteMultipartUploadCommand(input)).catch(async (error: unknown) => {
        // A retry finds the upload gone if the first attempt got through unanswered.
        if (nameOf(error) !== 'NoSuchUpload' || !(await isStored())) throw error;
      }),
    );
  } catch (error) {
    // The first fault is the one to report; a bucket's lifecycle rule can clear what this misses.
    await client.send(new AbortMultipartUploadCommand({ ...object, UploadId })).catch(() => {});
    throw error;
  }
}

/** Full parts, then a short or empty one. Parts grow, so that 10,000 hold about 500 GB. */
async function* inParts(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, undefined> {
  let held: Uint8Array[] = [];
  let [count, room] = [0, PART_BYTES];
  for await (let chunk of chunks) {
    while (chunk.length >= room) {
      yield Buffer.concat([...held, chunk.subarray(0, room)]);
      chunk = chunk.subarray(room);
      held = [];
      room = PART_BYTES * 2 ** Math.floor(++count / 2000);
    }
    held.push(chunk);
    room -= chunk.length;
  }
  yield Buffer.concat(held);
}
