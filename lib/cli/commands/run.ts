import { messageOf, UsageError } from '../../errors.ts';
import { inUnit, parseQuantity } from '../../formula/units/quantity.ts';
import type { Notice } from '../../notify/notice.ts';
import { runEnded, runFailed } from '../../notify/run-notices.ts';
import { runProject } from '../../pipeline/local/run.ts';
import type { RunOptions, RunResult } from '../../pipeline/local/run.ts';
import { storeAddressOf } from '../../pipeline/local/store-address.ts';
import { findProject, readProject } from '../../project/project.ts';
import type { Project } from '../../project/project.ts';
import { openStore } from '../../storage/open-store.ts';
import type { Store } from '../../storage/store.ts';
import { progressBar } from '../progress-bar.ts';
import { describeRun } from '../run-summary.ts';
import { print, printJson, warn } from '../terminal.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

interface Options extends CommonOptions {
  report?: string[];
  out?: string;
  cellSize?: string;
  workers?: number;
  full?: boolean;
  resume?: number;
}

export async function run(path: string | undefined, options: Options): Promise<number> {
  const { report: reports, data, out, workers, full, resume, stack } = options;
  const cellSize = options.cellSize === undefined ? undefined : lengthOf(options.cellSize);
  const bar = progressBar();
  const request = { reports, cellSize, full, resume, data, out, workers, onProgress: bar.update };

  if (stack !== undefined) {
    const { runPublished } = await import('../stack-run.ts');
    return withWorkspace(options, async ({ store, stack }) => {
      const result = await runPublished(store, stack!, path, request).finally(bar.clear);
      return show(store, result, options);
    });
  }
  const project = await readProject(await findProject(path ?? '.'));
  const result = await runAndNotify(project, request, bar.clear);
  const store = await openStore(storeAddressOf(project, data));
  return show(store, result, options).finally(() => store.close());
}

async function runAndNotify(project: Project, request: RunOptions, ended: () => void) {
  const { name, notify: channels } = project.settings;
  const send = async (notice: Notice) => {
    if (channels) warn(await (await import('../../notify/notify.ts')).notify(channels, notice));
  };
  try {
    const result = await runProject(project, request).finally(ended);
    await send(runEnded(name, result));
    return result;
  } catch (error) {
    if (!(error instanceof UsageError)) await send(runFailed(name, undefined, messageOf(error)));
    throw error;
  }
}

async function show({ blobs }: Store, result: RunResult, { json }: Options): Promise<number> {
  warn([result, ...result.reports].flatMap(({ warnings }) => warnings));
  if (json) printJson(result);
  else print(await describeRun(blobs, result, result.files));
  return result.reports.some(({ errors }) => errors.count > 0) ? 1 : 0;
}

function lengthOf(text: string): number {
  try {
    const size = parseQuantity(text);
    return typeof size === 'number' ? size : inUnit(size, 'm');
  } catch (error) {
    throw new UsageError(`--cell-size needs a length such as 500m. ${messageOf(error)}`);
  }
}
