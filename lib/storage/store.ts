import type { Blobs } from './blobs.ts';
import type { Table } from './table.ts';

/** Everything that Wayleave keeps for one project. */
export interface Store {
  blobs: Blobs;
  table: Table;
  close(): Promise<void>;
}

/** Plain data from which any thread or Lambda can open the same store. */
export type StoreAddress =
  { kind: 'embedded'; folder: string } | { kind: 'aws'; bucket: string; table: string };
