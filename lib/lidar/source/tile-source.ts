import { TransientError } from '../../errors.ts';

/** One version of a file. */
export interface TileSource {
  /** An absolute path, or an `s3://` or `https://` address. */
  location: string;
  /** The ETag, or the size and time of a file that has none. */
  version: string;
  size: number;
}

/** The bytes from `start` up to but not including `end`: all of them, or an error. */
export type Getter = (start: number, end: number) => Promise<Uint8Array>;

/** Running totals of what was fetched, retries included. */
export interface Traffic {
  bytes: number;
  requests: number;
}

/** How one kind of location is read. Each call is a single attempt. */
export interface Transport {
  /** Undefined when there is no such file. */
  stat(location: string): Promise<TileSource | undefined>;
  read(source: TileSource, start: number, end: number): Promise<Uint8Array>;
}

/** The tile is no longer the version that the run planned with. Only a new plan helps. */
export class TileChangedError extends TransientError {
  override name = 'TileChangedError';

  constructor(location: string) {
    super(`${shownLocation(location)} was replaced or removed during the run. Run again.`);
  }
}

export const isWebAddress = (location: string): boolean => /^https?:\/\//i.test(location);

export const isS3Address = (location: string): boolean => location.startsWith('s3://');

/** A location fit for messages: a web address may carry a password or a signed query. */
export function shownLocation(location: string): string {
  if (!isWebAddress(location)) return location;
  return location.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//');
}
