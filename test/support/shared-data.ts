import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(
  process.env.WAYLEAVE_TEST_DATA ?? join(import.meta.dirname, '../../../shared'),
);

/** For `describe.skipIf(!hasSharedData)`. */
export const hasSharedData = existsSync(join(root, 'data'));

if (!hasSharedData && process.env.CI) {
  throw new Error(`No test data in ${root}. Set WAYLEAVE_TEST_DATA to the folder that holds it.`);
}

export const sharedPath = (...parts) => join(root, ...parts);
