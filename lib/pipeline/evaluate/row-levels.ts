import type { Value } from '../../formula/values/value.ts';
import { checkFooting } from '../../spatial/measure/footing.ts';
import type { Draft } from './draft.ts';

/** False when the row has an error, which it gets here if the LiDAR contradicts its poles' levels. */
export async function standsRight(draft: Draft, subject: Value): Promise<boolean> {
  const { effects } = draft.trace;
  if (draft.error === undefined && effects.has('lidar')) {
    const named = [...effects].flatMap((effect) => /^dataset:(.*)/s.exec(effect)?.[1] ?? []);
    const datasets = named.length === 0 || named.includes('') ? undefined : named;
    await draft.attempt('levels', () => checkFooting(subject, datasets));
  }
  return draft.error === undefined;
}
