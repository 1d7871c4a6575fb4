import { plural } from '../wording.ts';
import { oneLine, titled } from './notice.ts';
import type { Notice } from './notice.ts';

/** The part of a run's summary that a notice tells. */
export interface EndedRun {
  run: number;
  seconds: number;
  warnings: readonly string[];
  reports: readonly {
    report: string;
    rows: number;
    errors: Tally;
    withoutFullLidar: Tally;
    leftOutWithoutFullLidar: Tally;
    onDefaults: Tally;
    warnings: readonly string[];
  }[];
}

interface Tally {
  count: number;
  first: readonly string[];
}

/** A run with gaps in its LiDAR is never announced as a plain success: unknown is not clear. */
export function runEnded(project: string | undefined, summary: EndedRun): Notice {
  const { run, reports, seconds } = summary;
  const total = (name: 'errors' | 'withoutFullLidar' | 'leftOutWithoutFullLidar') =>
    reports.reduce((sum, report) => sum + report[name].count, 0);
  const errors = total('errors');
  const unseen = total('withoutFullLidar') + total('leftOutWithoutFullLidar');
  const problems = [
    ...(errors > 0 ? [plural(errors, 'row error')] : []),
    ...(unseen > 0 ? [`${plural(unseen, 'object')} without full LiDAR`] : []),
  ];
  const ending = problems.length > 0 ? ` with ${problems.join(' and ')}` : '';
  // Every count comes before any detail, since a channel may cut the text short.
  const counts = reports.flatMap((report) => [
    `${report.report}: ${plural(report.rows, 'row')}`,
    ...tallyLine(report.errors, 'with errors'),
    ...tallyLine(report.withoutFullLidar, 'without full LiDAR'),
    ...tallyLine(report.leftOutWithoutFullLidar, 'without full LiDAR, and with no row'),
    ...tallyLine(report.onDefaults, 'resting on defaults'),
  ]);
  const details = [
    ...reports.flatMap(({ report, errors }) => errors.first.map((text) => `${report}, ${text}`)),
    ...[summary, ...reports].flatMap(({ warnings }) => warnings.map((text) => `Warning: ${text}`)),
  ];
  return {
    outcome: problems.length > 0 ? 'problems' : 'succeeded',
    subject: titled(project, `run ${run} finished${ending}`),
    lines: [...counts, `It took ${seconds.toFixed(1)} s.`, ...details.map((t) => oneLine(t, 400))],
  };
}

/** `run` is undefined when it failed before it had a number. */
export function runFailed(
  project: string | undefined,
  run: number | undefined,
  cause: string,
): Notice {
  return {
    outcome: 'failed',
    subject: titled(project, `${run === undefined ? 'a run' : `run ${run}`} failed`),
    lines: ['Nothing was published: the reports are still those of the last complete run.', cause],
  };
}

export function tileFailed(project: string | undefined, tile: string, cause: string): Notice {
  return {
    outcome: 'failed',
    subject: titled(project, 'a tile could not be ingested'),
    lines: [tile, cause, 'Its points are in no run until it is uploaded again.'],
  };
}

const tallyLine = ({ count }: Tally, state: string) =>
  count > 0 ? [`  ${count.toLocaleString('en')} ${state}`] : [];
