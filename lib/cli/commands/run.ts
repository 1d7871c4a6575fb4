import { messageOf, UsageError } from '../../errors.ts';
import { inUnit, parseQuantity } from '../../formula/units/quantity.ts';
import { runProject } from '../../pipeline/local/run.ts';
import { storeAddressOf } from '../../pipeline/local/store-address.ts';
import { findProject, readProject } from '../../project/project.ts';
import { openStore } from '../../storage/open-store.ts';
import { progressBar } from '../progress-bar.ts';
import { describeRun } from '../run-summary.ts';
import { print, printJson, warn } from '../terminal.ts';
import type { CommonOptions } from '../workspace.ts';

interface Options extends CommonOptions {
  report?: string[];
  out?: string;
  cellSize?: string;
  workers?: number;
  full?: boolean;
  resume?: number;
}

export async function run(path = '.', options: Options): Promise<number> {
  const { report: reports, data, out, workers, full, resume } = options;
  const cellSize = options.cellSize === undefined ? undefined : lengthOf(options.cellSize);
  const project = await readProject(await findProject(path));
  const bar = progressBar();
  const request = { reports, cellSize, full, resume, data, out, workers, onProgress: bar.update };
  const result = await runProject(project, request).finally(bar.clear);

  warn([result, ...result.reports].flatMap(({ warnings }) => warnings));
  if (options.json) printJson(result);
  else {
    const store = await openStore(storeAddressOf(project, data));
    print(await describeRun(store.blobs, result, result.files).finally(() => store.close()));
  }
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
