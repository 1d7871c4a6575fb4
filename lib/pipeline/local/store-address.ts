import { join, resolve } from 'node:path';
import type { StoreAddress } from '../../storage/store.ts';

/** The embedded store: in `data`, or else in `.wayleave` beside the project file. */
export const storeAddressOf = ({ base }: { base: string }, data?: string) =>
  ({ kind: 'embedded', folder: resolve(data ?? join(base, '.wayleave')) }) satisfies StoreAddress;
