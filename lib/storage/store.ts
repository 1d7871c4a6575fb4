import type { Blobs } from './blobs.ts';
import type { Table } from './table.ts';

/** Everything that Wayleave keeps for one project. */
export interface Store {
  blobs: Blobs;
  /** Takes data of any size: what does not fit in an item goes to a blob. */
  table: Table;
  /** Removes the blobs of large values that have since been replaced or deleted. */
  sweep(): Promise<void>;
  close(): Promise<void>;
}

/** Plain data from which any thread or Lambda can open the same store. */
export type StoreAddress =
  { kind: 'embedded'; folder: string } | { kind: 'aws'; bucket: string; table: string };

/** The partition in which a store keeps notes about itself. */
export const OWN_PARTITION = 'wayleave';
