import { oneLine, titled } from '../notify/notice.ts';
import type { Notice } from '../notify/notice.ts';
import { plural } from '../wording.ts';
import type { Dataload } from './definition/dataload.ts';
import type { StepKind } from './definition/steps.ts';
import { ROW_STATUSES } from './jobs/job.ts';
import type { Job, StepState } from './jobs/job.ts';

export interface LoadSummary {
  dataload: string;
  job: number;
  status: 'succeeded' | 'failed';
  cause?: string;
  /** It went on from where an earlier command stopped. Counts are those of the whole job. */
  resumed: boolean;
  dryRun: boolean;
  steps: StepSummary[];
  warnings: string[];
}

export interface StepSummary {
  name: string;
  kind: StepKind;
  status: 'succeeded' | 'failed' | 'not run';
  rows: StepState['counts'];
  /** The reasons of the first few rows that failed. */
  failures: string[];
  /** What it exported, and its files of succeeded and failed rows. */
  outputs: string[];
  succeededFile?: string;
  failedFile?: string;
}

export function summaryOf(
  job: Job,
  dataload: Dataload,
  locate: (path: string) => string,
  dryRun = false,
): LoadSummary {
  const { cause } = job;
  const steps = dataload.steps.map(({ name, kind }, at): StepSummary => {
    const state = job.steps[at];
    const { counts: rows = {}, failures = [], outputs = [] } = state ?? {};
    const hasFailed = cause !== undefined && at === job.steps.length - 1;
    const status = state ? (hasFailed ? 'failed' : 'succeeded') : 'not run';
    const { succeeded, failed } = (!dryRun && state?.results) || {};
    const files = {
      succeededFile: succeeded && locate(succeeded),
      failedFile: failed && locate(failed),
    };
    return { name, kind, status, rows, failures, outputs: outputs.map(locate), ...files };
  });
  const status = cause === undefined ? 'succeeded' : 'failed';
  const { id, resumed = false, warnings } = job;
  return { dataload: job.series, job: id, status, cause, resumed, dryRun, steps, warnings };
}

export const failedRows = ({ steps }: LoadSummary): number =>
  steps.reduce((sum, { rows }) => sum + (rows.failed ?? 0), 0);

/** "poles: 12 inserted, 1 failed" */
export function describeStep({ name, status, rows }: StepSummary): string {
  const counts = ROW_STATUSES.flatMap((state) => {
    const count = rows[state];
    return count ? `${count.toLocaleString('en')} ${state}` : [];
  });
  const none = { succeeded: 'no rows', failed: 'stopped', 'not run': 'not run' }[status];
  return `${name}: ${counts.join(', ') || none}`;
}

export function describeOutcome(summary: LoadSummary): string {
  const failed = failedRows(summary);
  if (summary.status === 'failed') return 'failed';
  return failed > 0 ? `finished with ${plural(failed, 'failed row')}` : 'finished';
}

export function loadEnded(project: string | undefined, summary: LoadSummary): Notice {
  const { dataload, job, status, cause, steps, warnings } = summary;
  const details = steps.flatMap(({ failures, failedFile, outputs }) => [
    ...outputs.slice(0, 3).map((path) => `Exported: ${path}`),
    ...(failures.length > 0 && failedFile ? [`Failed rows: ${failedFile}`] : []),
    ...failures.slice(0, 3),
  ]);
  return {
    outcome: status === 'succeeded' && failedRows(summary) > 0 ? 'problems' : status,
    subject: titled(project, `dataload ${oneLine(dataload, 24)} ${describeOutcome(summary)}`),
    lines: [
      ...(cause === undefined ? [] : [cause]),
      `Job ${job} of ${dataload}`,
      ...steps.map(describeStep),
      ...[...details, ...warnings.map((text) => `Warning: ${text}`)].map((t) => oneLine(t, 400)),
    ],
  };
}

/** For a dataload that started with nobody watching, and could not begin. */
export function loadRefused(project: string | undefined, cause: string): Notice {
  const subject = titled(project, 'a dataload could not be run');
  return { outcome: 'failed', subject, lines: [cause] };
}
