import { isUnderWay, listRuns } from '../../pipeline/runs.ts';
import type { Run } from '../../pipeline/runs.ts';
import { print, printJson } from '../terminal.ts';
import { textTable } from '../text-table.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

const HEADINGS = ['run', 'started', 'trigger', 'status', 'seconds', 'cells', 'rows', 'errors'];

export async function runs(
  project: string | undefined,
  options: CommonOptions & { limit: number },
): Promise<number> {
  const found: Run[] = [];
  await withWorkspace({ ...options, project }, async ({ store }) => {
    for await (const run of listRuns(store.table)) if (found.push(run) === options.limit) break;
  });
  if (options.json) {
    printJson(
      found.map(({ format: _, process: _process, token: execution, ...run }, at) => ({
        ...run,
        execution,
        status: statusOf(found[at]!),
      })),
    );
  } else if (found.length === 0) print('No runs yet. Start one with `wayleave run`.');
  else {
    const causes = found.flatMap(({ id, cause }) =>
      cause ? [`\nRun ${id} failed: ${cause}`] : [],
    );
    print([textTable(HEADINGS, found.map(rowOf)), ...causes].join('\n'));
  }
  return 0;
}

const statusOf = (run: Run) =>
  run.status === 'running' && !isUnderWay(run) ? 'interrupted' : run.status;

function rowOf(run: Run) {
  const { id, started, trigger, summary } = run;
  const head = [id, `${started.slice(0, 19).replace('T', ' ')} UTC`, trigger, statusOf(run)];
  if (!summary) return head;
  const { seconds, cells, reports } = summary;
  const rows = reports.reduce((sum, report) => sum + report.rows, 0);
  const errors = reports.reduce((sum, report) => sum + report.errors.count, 0);
  return [
    ...head,
    Number(seconds.toFixed(1)),
    `${cells.evaluated} of ${cells.total}`,
    rows,
    errors,
  ];
}
