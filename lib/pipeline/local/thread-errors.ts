import { messageOf, TransientError, WayleaveError } from '../../errors.ts';
import { TileChangedError } from '../../lidar/source/tile-source.ts';

// An error loses its class on the way between threads, so its kind is sent beside it.

const KINDS = { changed: TileChangedError, transient: TransientError, user: WayleaveError };

export interface SentError {
  kind?: keyof typeof KINDS;
  message: string;
  stack?: string;
}

export function toSent(error: unknown): SentError {
  const kind = (Object.keys(KINDS) as (keyof typeof KINDS)[]).find(
    (one) => error instanceof KINDS[one],
  );
  return {
    kind,
    message: messageOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

export function fromSent({ kind, message, stack }: SentError): Error {
  const error = new Error(message);
  if (kind) Object.setPrototypeOf(error, KINDS[kind].prototype);
  return Object.assign(error, { stack });
}
