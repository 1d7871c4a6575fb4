import { onTestFinished } from 'vitest';
import { openStore } from '../../lib/storage/open-store.ts';
import { scratchFolder } from '../support/scratch.ts';
import { polesOf, spansOf, yardOf } from './yard.ts';

/** Four poles and the three spans between them, unless `content` says otherwise. */
export async function embeddedYard(content = {}) {
  const store = await openStore({ kind: 'embedded', folder: scratchFolder() });
  onTestFinished(() => store.close());
  return yardOf(store, { poles: polesOf(4), spans: spansOf(3), ...content });
}
