// What a stack keeps beside the pipeline's own keys. docs/cloud.md describes each.

export const STACK_NAME = /^[A-Za-z][A-Za-z\d-]{0,47}$/;

export const addressParameter = (name: string) => `/wayleave/${name}`;

export const PREFIXES = {
  project: 'project/',
  latest: 'latest/',
  history: 'history/',
  runLog: 'run-log/',
  scratch: 'scratch/',
  /** In both buckets. What is uploaded here is never a tile. */
  dataloads: 'dataloads/',
};

export const PARTITIONS = {
  project: 'project',
  sentTiles: 'sent-tiles',
  uploadWindows: 'upload-windows',
  notices: 'notices',
};

/** The Glue table that lists the runs. */
export const RUNS_TABLE = 'wayleave_runs';

/** A report's name as Athena wants it. */
export const tableNameOf = (report: string) => report.toLowerCase().replace(/[ -]/g, '_');

export const historyTableNameOf = (report: string) => `${tableNameOf(report)}_history`;

export const historyFolder = (report: string, run: number | string) =>
  `${PREFIXES.history}${tableNameOf(report)}/run=${run}/`;

/** Each stack's metrics are told apart by the dimension `service`, which is its name. */
export const METRICS_NAMESPACE = 'Wayleave';
