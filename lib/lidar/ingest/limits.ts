import { WayleaveError } from '../../errors.ts';
import type { LasHeader } from '../las/header.ts';
import { modernLayout } from '../las/modern-records.ts';

/** A Lambda has 900 s. The slowest input, LAZ of formats 0 to 3, is allowed 5 µs a point. */
export const LAMBDA_MAX_POINTS = 150_000_000;

/** A Lambda has 10 GB of scratch disk, which must hold the points uncompressed, with a margin. */
const LAMBDA_MAX_RECORD_BYTES = 6e9;

export function refuseIfTooLargeForLambda(name: string, header: LasHeader): void {
  const fitting = Math.floor(LAMBDA_MAX_RECORD_BYTES / modernLayout(header).recordLength);
  const most = Math.min(LAMBDA_MAX_POINTS, fitting);
  if (header.pointCount <= most) return;
  const [held, allowed] = [header.pointCount, most].map((count) => count.toLocaleString('en-GB'));
  throw new WayleaveError(
    `${name}: it has ${held} points, and a Lambda converts at most ${allowed} of that size. ` +
      'Convert it with `wayleave ingest` and upload the COPC file, or have it cut into smaller tiles.',
  );
}
