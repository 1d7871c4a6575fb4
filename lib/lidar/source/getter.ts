import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError, WayleaveError } from '../../errors.ts';
import { fileTransport } from './file-transport.ts';
import {
  type Getter,
  isS3Address,
  isWebAddress,
  shownLocation,
  TileChangedError,
  type TileSource,
  type Traffic,
  type Transport,
} from './tile-source.ts';
import { webTransport } from './web-transport.ts';

/** The only way in which a tile's bytes are read. It never mixes two versions of the file. */
export function getterOf(source: TileSource, traffic: Traffic = { bytes: 0, requests: 0 }): Getter {
  const name = shownLocation(source.location);
  return async (start, end) => {
    if (!(start >= 0 && start <= end && end <= source.size)) {
      throw new WayleaveError(
        `${name}: the file is cut short: it has ${source.size} bytes, but refers to bytes ${start} to ${end}.`,
      );
    }
    if (start === end) return new Uint8Array();
    const transport = await transportFor(source.location);
    return withRetries(async () => {
      traffic.requests++;
      const bytes = await transport.read(source, start, end);
      traffic.bytes += bytes.length;
      if (bytes.length === end - start) return bytes;
      throw new TransientError(`${name}: asked for ${end - start} bytes and got ${bytes.length}.`);
    });
  };
}

/** The present version of a file, or undefined when there is none. */
export async function findSource(location: string): Promise<TileSource | undefined> {
  const transport = await transportFor(location);
  return withRetries(() => transport.stat(location));
}

export async function sourceAt(location: string): Promise<TileSource> {
  const source = await findSource(location);
  if (!source) throw new WayleaveError(`${shownLocation(location)}: there is no such file.`);
  return source;
}

const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 50;

async function withRetries<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      const mayPass = error instanceof TransientError && !(error instanceof TileChangedError);
      if (!mayPass || tried === ATTEMPTS) throw error;
      // Random, so that workers that were throttled together do not return together.
      await sleep(FIRST_PAUSE_MS * 3 ** (tried - 1) * (0.5 + Math.random()));
    }
  }
}

async function transportFor(location: string): Promise<Transport> {
  if (isS3Address(location)) return (await import('./s3-transport.ts')).s3Transport;
  return isWebAddress(location) ? webTransport : fileTransport;
}
