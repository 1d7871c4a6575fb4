import type { Problem } from '../../errors.ts';
import type { Table } from '../../storage/table.ts';
import { readNote } from './items.ts';

/** What was last loaded from the project's files. */
export interface Loads {
  /** A hash of everything that the check of the files depended on. */
  checked?: string;
  /** For each type, a hash of its file and settings. Empty while that file is being loaded. */
  types: [type: string, fingerprint: string][];
  warnings: Problem[];
  /** A load has begun to write, and has not ended. */
  unfinished?: true;
}

export const LOADS_NOTE = 'loads';

export async function readLoads(table: Table): Promise<Loads> {
  return (await readNote<Loads>(table, LOADS_NOTE)) ?? { types: [], warnings: [] };
}
