import type { Run } from '../../pipeline/runs.ts';
import { FORMAT } from '../../pipeline/stored.ts';
import { PREFIXES } from '../layout.ts';

/** Of the Glue table that lists the runs. */
export const RUN_LOG_COLUMNS = {
  run: 'int',
  report: 'string',
  started: 'timestamp',
  ended: 'timestamp',
  started_by: 'string',
  row_count: 'bigint',
  with_errors: 'bigint',
  without_full_lidar: 'bigint',
};

export const runLogKey = (run: number) => `${PREFIXES.runLog}${run}.json`;

/** A line for each report, with times as Athena's JSON reader takes them. */
export function runLogOf({ id, started, ended = started, trigger, summary }: Run): Buffer {
  const timestamp = (time: string) => time.replace('T', ' ').replace('Z', '');
  const lines = (summary?.reports ?? []).map((report) => {
    const line: Record<keyof typeof RUN_LOG_COLUMNS, string | number> = {
      run: id,
      report: report.report,
      started: timestamp(started),
      ended: timestamp(ended),
      started_by: trigger,
      row_count: report.rows,
      with_errors: report.errors.count,
      without_full_lidar: report.withoutFullLidar.count + report.leftOutWithoutFullLidar.count,
    };
    return `${JSON.stringify({ format: FORMAT, ...line })}\n`;
  });
  return Buffer.from(lines.join(''));
}
