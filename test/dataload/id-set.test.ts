import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdSet } from '../../lib/dataload/steps/id-set.ts';

test('it answers as a Set does, as it grows', () => {
  const anyId = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.nat(4000).map((n) => `P${n}`),
  );
  const [ours, plain] = [new IdSet(), new Set()];
  const ids = fc.sample(anyId, { seed: 3, numRuns: 10_000 });
  const answers = (set) => ids.map((id) => [set.has(id), set.add(id)][0]);
  expect(answers(ours)).toEqual(answers(plain));
  expect(plain.size).toBeLessThan(9000);
});
