import { posix } from 'node:path';
import picomatch from 'picomatch';
import { dataFilesOf } from '../../project/project.ts';
import type { Project } from '../../project/project.ts';
import type { Step } from '../definition/steps.ts';
import { inFolder } from '../files.ts';
import type { ResultRows } from '../jobs/parts.ts';
import { count, isLate } from './context.ts';
import type { Progress, StepContext } from './context.ts';
import { outputPath } from './export-rows.ts';
import { writeResultFiles } from './result-files.ts';

/** Copies the project's data files, byte for byte. Each is one part of the results. */
export async function exportFiles(context: StepContext<Step<'export_files'>>): Progress {
  const { step, state, project, files, parts } = context;
  const wanted = await parts.keptWork('files', () =>
    Promise.resolve(dataFilesMatching(project, step.subject)),
  );
  state.columns = { succeeded: ['name', 'file', 'bytes'], failed: ['_row', '_error', 'name'] };
  for (const [name, source] of wanted.slice(state.parts)) {
    const path = inFolder(outputPath(context, step.to), fileNameOf(name, source));
    const found = await project.files.stat(source);
    const isTaken = state.outputs.some((other) => other.toLowerCase() === path.toLowerCase());
    const reason = isTaken ? `Another file was exported as ${path}.` : `${source} is missing.`;
    const results: ResultRows = { succeeded: [], failed: [] };
    const isSound = found && !isTaken;
    if (isSound) {
      await files.write(path, project.files.stream(source));
      results.succeeded.push([name, files.locate(path), found.size]);
    } else results.failed.push([state.parts + 1, reason, name]);
    await parts.putResults(state.parts, results);
    if (isSound) state.outputs.push(path);
    count(state, isSound ? 'exported' : 'failed', isSound ? undefined : `${name}: ${reason}`);
    state.parts++;
    if (isLate(context)) return false;
  }
  await writeResultFiles(context);
  return true;
}

export function dataFilesMatching({ settings }: Project, patterns: readonly string[]) {
  const matches = picomatch([...patterns], { bash: true, dot: true });
  const isWanted = (name: string) =>
    patterns.includes('*') || patterns.includes(name) || matches(name);
  return dataFilesOf(settings).filter(([name]) => isWanted(name));
}

/** A name may be any text, and must not lead out of the folder. */
function fileNameOf(name: string, source: string): string {
  const safe = name.replace(/[\p{Cc}/\\:*?"<>|]|^\./gu, '_');
  const extension = posix.extname(source);
  return safe.toLowerCase().endsWith(extension.toLowerCase()) ? safe : safe + extension;
}
