/** What AWS bills for. */
export interface RequestCounts {
  /** GET and HEAD requests. */
  s3Get: number;
  /** PUT, COPY, POST and LIST requests. */
  s3Put: number;
  /** Capacity units, as DynamoDB reports them. */
  tableRead: number;
  tableWrite: number;
}

/** This thread's running totals. Subtract two copies to measure a step. */
export const requestCounts: RequestCounts = { s3Get: 0, s3Put: 0, tableRead: 0, tableWrite: 0 };
