import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import type { Edition, EditionFile } from '../../pipeline/merge/edition.ts';
import { statusOf } from '../../storage/aws/faults.ts';
import { s3Client } from '../../storage/aws/s3-client.ts';
import { copyWithin } from '../../storage/aws/s3-upload.ts';
import type { Blobs } from '../../storage/blobs.ts';
import { PREFIXES } from '../layout.ts';

/** The parts of a large selection stay where they are: its listing says where. */
export const latestFilesOf = ({ files }: Edition): (EditionFile & { latest: string })[] =>
  files
    .filter(({ name }) => !name.includes('/'))
    .map((file) => ({ ...file, latest: PREFIXES.latest + file.name }));

/** Gives a function that replaces a report's latest files, or says false if one has changed since. */
export async function observeLatest(blobs: Blobs, bucket: string, report: string) {
  const seen = new Map<string, string>();
  // A report's name has no dot in it, so this prefix is its own.
  for await (const { key, version } of blobs.list(`${PREFIXES.latest}${report}.`)) {
    seen.set(key, version);
  }
  return async (edition: Edition): Promise<boolean> => {
    const files = latestFilesOf(edition);
    const copied = await mapConcurrently(files, 4, ({ key, latest }) =>
      copyOver(blobs, key, { Bucket: bucket, Key: latest }, seen.get(latest)),
    );
    if (copied.includes(false)) return false;
    await blobs.delete([...seen.keys()].filter((key) => !files.some((f) => f.latest === key)));
    return true;
  };
}

/** S3's answers when the object is no longer the one that was seen. */
const LOST = [404, 409, 412];

async function copyOver(
  blobs: Blobs,
  from: string,
  to: { Bucket: string; Key: string },
  seen: string | undefined,
): Promise<boolean> {
  const source = await blobs.head(from);
  if (!source) throw new WayleaveError(`${blobs.locate(from)} is missing. Run again with --full.`);
  if (source.version === seen) return true;
  try {
    await copyWithin(s3Client(), source, to, seen ? { IfMatch: seen } : { IfNoneMatch: '*' });
    return true;
  } catch (error) {
    if (error instanceof Error && LOST.includes(statusOf(error.cause) ?? 0)) return false;
    throw error;
  }
}
