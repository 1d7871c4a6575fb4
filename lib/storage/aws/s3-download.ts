import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { TransientError, WayleaveError } from '../../errors.ts';
import type { ByteRange } from '../blobs.ts';
import { pastTheEnd } from '../limits.ts';
import { backOff, explain, isTransient, nameOf, statusOf } from './faults.ts';

export interface S3Object {
  Bucket: string;
  Key: string;
}

/** Each of these is itself tried three times by the SDK. */
export const S3_ATTEMPTS = 5;

export const addressOf = ({ Bucket, Key }: S3Object) => `s3://${Bucket}/${Key}`;

export class MissingObjectError extends WayleaveError {}

/** Exactly the bytes asked for, all of one version. A body that is cut short is taken up again. */
export async function* download(
  client: S3Client,
  object: S3Object,
  range?: ByteRange,
): AsyncGenerator<Uint8Array> {
  const address = addressOf(object);
  let [at, end] = [range?.start ?? 0, range?.end];
  let version: string | undefined;
  for (let failures = 1; ; failures++) {
    try {
      const Range = end === undefined ? undefined : `bytes=${at}-${end - 1}`;
      const response = await client.send(new GetObjectCommand({ ...object, Range }));
      const body = response.Body as AsyncIterable<Uint8Array> & { destroy?(): void };
      try {
        if (version !== undefined && response.ETag !== version) throw new ReplacedError();
        if (range && sizeIn(response.ContentRange) < range.end) throw pastTheEnd(range, address);
        if (Range && !response.ContentRange?.startsWith(`bytes ${at}-${end! - 1}/`)) {
          throw new WayleaveError(`${address} was asked for ${Range} and gave other bytes.`);
        }
        version = response.ETag;
        end ??= response.ContentLength;
        for await (const chunk of body) {
          if (at + chunk.length > (end ?? Infinity)) throw new Error('the body was too long');
          at += chunk.length;
          yield chunk;
          // A long download may break many times, so long as it keeps moving.
          if (chunk.length > 0) failures = 1;
        }
      } finally {
        body.destroy?.();
      }
      if (at < (end ?? 0)) throw new TransientError(`the body ended ${end! - at} bytes short`);
      return;
    } catch (error) {
      if (at === end && isTransient(error)) return;
      const gone = nameOf(error) === 'NoSuchKey' || statusOf(error) === 416;
      if (error instanceof ReplacedError || (gone && version !== undefined)) {
        throw new TransientError(`${address} was replaced while it was being read.`);
      }
      if (nameOf(error) === 'NoSuchKey') throw new MissingObjectError(`${address} is missing.`);
      if (range && gone) throw pastTheEnd(range, address);
      const cannotResume = at > 0 && end === undefined;
      if (!isTransient(error) || failures >= S3_ATTEMPTS || cannotResume) {
        throw explain(error, `read ${address}`);
      }
      await backOff(failures);
    }
  }
}

class ReplacedError extends Error {}

/** The whole object's size, from a header such as `bytes 0-9/100`. */
const sizeIn = (contentRange?: string) => Number(contentRange?.split('/')[1]);
