import { TileReader } from '../lidar/tiles/tile-reader.ts';
import { requestCounts } from '../storage/requests.ts';
import type { Store } from '../storage/store.ts';
import { addUsage } from './summary.ts';
import type { Usage } from './summary.ts';

const readers = new WeakMap<Store, TileReader>();

/** This thread's reader, whose cache lasts for as long as the store is open. */
export function readerOf(store: Store): TileReader {
  return readers.get(store) ?? readers.set(store, new TileReader({})).get(store)!;
}

/** Gives a function that tells what this thread has used since. */
export function startMeter(store: Store): () => Usage {
  const reading = (): Usage => {
    const { bytes, requests, nodesDecoded, pointsDecoded } = readerOf(store).stats;
    const tiles = { tileBytes: bytes, tileRequests: requests, nodesDecoded, pointsDecoded };
    return { milliseconds: Math.round(performance.now()), ...tiles, ...requestCounts };
  };
  const before = reading();
  return () => addUsage(reading(), before, -1);
}
