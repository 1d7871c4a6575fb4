import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { parseDataload, readDefinition } from '../../dataload/definition/dataload.ts';
import { localFiles } from '../../dataload/files.ts';
import type { Job } from '../../dataload/jobs/job.ts';
import { load as loadHere } from '../../dataload/load.ts';
import { describeOutcome, describeStep, failedRows } from '../../dataload/summary.ts';
import type { LoadSummary, StepSummary } from '../../dataload/summary.ts';
import { isS3Address } from '../../lidar/source/tile-source.ts';
import { folderFiles } from '../../network/project-files.ts';
import { PROJECT_FILE } from '../../project/project.ts';
import { plural } from '../../wording.ts';
import { print, printable, printJson, shortPath, tell, warn } from '../terminal.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

interface Options extends CommonOptions {
  dryRun?: boolean;
  restart?: boolean;
  step?: string[];
  input?: string;
}

export async function load(file: string, options: Options): Promise<number> {
  const { dryRun, restart, step: only } = options;
  const folder = dirname(resolve(file));
  const input =
    options.input === undefined || isS3Address(options.input)
      ? options.input
      : relative(folder, options.input).replaceAll('\\', '/');
  const definition = await readDefinition(folderFiles('.'), file);
  const dataload = parseDataload({ ...definition, only, input });
  const files = localFiles(folder);
  const report = (summary: LoadSummary) => {
    showProgress();
    warn(summary.warnings);
    if (summary.cause !== undefined) tell(`error: ${summary.cause}`);
    if (options.json) printJson(summary);
    else print(describeLoad(summary));
  };

  const project = options.project ?? (options.stack ? undefined : projectNear(folder));
  const summary = await withWorkspace({ ...options, project }, async (workspace) => {
    const settings = { restart, onProgress: showProgress };
    const { stack } = workspace;
    if (dryRun || !stack)
      return loadHere(workspace, dataload, files, { ...settings, dryRun, report });
    const { loadOnStack } = await import('../../stack/dataloads/load-on-stack.ts');
    const ended = await loadOnStack({ ...workspace, stack }, dataload, files, settings);
    report(ended);
    return ended;
  });
  return summary.status === 'failed' || failedRows(summary) > 0 ? 1 : 0;
}

/** The project in this folder, or else the one that the dataload lies in. */
function projectNear(folder: string): string {
  if (existsSync(PROJECT_FILE)) return '.';
  if (existsSync(join(folder, PROJECT_FILE))) return folder;
  return basename(folder) === '' ? '.' : projectNear(dirname(folder));
}

function showProgress(job?: Job): void {
  if (!process.stderr.isTTY) return;
  const { name, counts = {}, staged } = job?.steps.at(-1) ?? {};
  const done = Object.values(counts).reduce((sum, count) => sum + count, 0);
  const rows = staged ? `: ${done.toLocaleString('en')} of ${plural(staged.rows, 'row')}` : '…';
  process.stderr.write(`\r\x1b[K${name === undefined ? '' : printable(name + rows)}`);
}

function describeLoad(summary: LoadSummary): string {
  const { dataload, job, dryRun, resumed, status, steps } = summary;
  const outcome = describeOutcome(summary);
  const ending = dryRun
    ? `Dry run of ${dataload} ${outcome}. Nothing was changed.`
    : `Job ${job} of ${dataload} ${resumed ? 'was resumed, and ' : ''}${outcome}.`;
  const advice =
    status === 'failed' && resumed && !dryRun
      ? ' No row was applied again. To run every step from its first row, add --restart.'
      : '';
  return [...steps.flatMap((step) => linesOf(step, dryRun)), ending + advice].join('\n');
}

function linesOf(step: StepSummary, dryRun: boolean): string[] {
  const { rows, failures, failedFile, outputs } = step;
  const more = (rows.failed ?? 0) - failures.length;
  const [first, ...others] = outputs.map(shortPath);
  const rest = others.length > 0 ? ` and ${plural(others.length, 'more file')}` : '';
  const details = [
    ...failures,
    ...(more > 0 ? [`… and ${more.toLocaleString('en')} more`] : []),
    ...(rows.failed && failedFile ? [`The failed rows are in ${shortPath(failedFile)}`] : []),
    ...(first === undefined ? [] : [`${dryRun ? 'Would write' : 'Wrote'} ${first}${rest}`]),
  ];
  return [describeStep(step), ...details.map((line) => `  ${line}`)];
}
