import { expect, test } from 'vitest';
import { NO_USAGE } from '../../lib/pipeline/summary.ts';
import { estimateCost } from '../../lib/stack/cost.ts';

test('a run is priced by its Lambda time and its requests', () => {
  const usage = {
    milliseconds: 3_600_000,
    s3Get: 1e6,
    s3Put: 1e5,
    tableRead: 8e6,
    tableWrite: 2e6,
  };
  const cost = estimateCost({ ...NO_USAGE, ...usage }, { items: 1993, reports: ['a', 'b'] }, 2048);
  // 7,200 GB-seconds and 2,001 calls; 4,000 transitions.
  const expected = { lambda: 0.0964, s3: 0.9, dynamoDb: 2.25, stepFunctions: 0.1, total: 3.3464 };
  for (const [part, dollars] of Object.entries(expected))
    expect(cost[part]).toBeCloseTo(dollars, 4);
});
