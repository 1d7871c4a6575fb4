import type { RequestCounts } from '../storage/requests.ts';

export interface RunSummary {
  run: number;
  reports: ReportSummary[];
  /** `evaluated` leaves out the cells in which nothing had changed. */
  cells: { total: number; evaluated: number };
  usage: Usage;
  seconds: number;
  warnings: string[];
  /** Only on a stack. */
  estimatedCost?: Cost;
}

/** In US dollars, at list prices. */
export interface Cost {
  total: number;
  lambda: number;
  s3: number;
  dynamoDb: number;
  stepFunctions: number;
}

export interface ReportSummary {
  report: string;
  /** The run whose files these are. It is an earlier one when nothing has changed. */
  edition: number;
  rows: number;
  /** Rows with an `_error`, each as "id: message". */
  errors: Tally;
  /** Rows that asked for LiDAR and have a `_coverage` under 1. */
  withoutFullLidar: Tally;
  /** Objects without full LiDAR that `where` left out, or that gave an empty list of rows. */
  leftOutWithoutFullLidar: Tally;
  /** Rows that rest on `network.defaults`, each as "id (values)". */
  onDefaults: Tally;
  warnings: string[];
  /** The last edition without row errors, when this one has some. */
  lastGoodEdition?: number;
}

/** How many there are, and the first few in the order of their ids. */
export interface Tally {
  count: number;
  first: string[];
}

/** What some work cost. */
export interface Usage extends RequestCounts {
  milliseconds: number;
  tileBytes: number;
  tileRequests: number;
  nodesDecoded: number;
  pointsDecoded: number;
}

export const NO_USAGE: Usage = {
  milliseconds: 0,
  tileBytes: 0,
  tileRequests: 0,
  nodesDecoded: 0,
  pointsDecoded: 0,
  s3Get: 0,
  s3Put: 0,
  tableRead: 0,
  tableWrite: 0,
};

export function addUsage(a: Usage, b: Usage, sign: 1 | -1 = 1): Usage {
  const names = Object.keys(NO_USAGE) as (keyof Usage)[];
  return { ...NO_USAGE, ...Object.fromEntries(names.map((key) => [key, a[key] + sign * b[key]])) };
}
