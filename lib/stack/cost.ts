import type { Cost, Usage } from '../pipeline/summary.ts';
import type { Plan } from '../pipeline/work.ts';

/** List prices in us-east-1, in dollars each. */
const PRICES = {
  gigabyteSecond: 0.0000133334,
  invocation: 0.2 / 1e6,
  s3Get: 0.0004 / 1000,
  s3Put: 0.005 / 1000,
  tableRead: 0.125 / 1e6,
  tableWrite: 0.625 / 1e6,
  transition: 0.025 / 1000,
};

/** Begin, plan, publish, export, notify and tidy; and the choices and maps between them. */
const FIXED = { invocations: 6, transitions: 12 };

/** From the time and requests that planning, evaluating and merging measured. */
export function estimateCost(
  usage: Usage,
  { items, reports }: Pick<Plan, 'items' | 'reports'>,
  memoryMegabytes: number,
): Cost {
  const gigabyteSeconds = (usage.milliseconds / 1000) * (memoryMegabytes / 1024);
  const invocations = FIXED.invocations + items + reports.length;
  // Each work item is a child execution to start, and a task in it.
  const transitions = FIXED.transitions + 2 * items + reports.length;
  const parts = {
    lambda: gigabyteSeconds * PRICES.gigabyteSecond + invocations * PRICES.invocation,
    s3: usage.s3Get * PRICES.s3Get + usage.s3Put * PRICES.s3Put,
    dynamoDb: usage.tableRead * PRICES.tableRead + usage.tableWrite * PRICES.tableWrite,
    stepFunctions: transitions * PRICES.transition,
  };
  return { total: Object.values(parts).reduce((sum, part) => sum + part), ...parts };
}
