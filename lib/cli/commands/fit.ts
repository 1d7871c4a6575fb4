import { open as openFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { UsageError } from '../../errors.ts';
import { fitNetwork, wiresTable } from '../../pipeline/fit-network.ts';
import type { FittedSpan } from '../../pipeline/fit-network.ts';
import { OpenSnapshot } from '../../pipeline/snapshot/open-snapshot.ts';
import { takeSnapshot } from '../../pipeline/snapshot/snapshot.ts';
import type { Project } from '../../project/project.ts';
import { ignoreMissing, writeFileAtomically } from '../../storage/atomic-file.ts';
import { plural } from '../../wording.ts';
import { progressBar } from '../progress-bar.ts';
import { print, printJson, warn } from '../terminal.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

export interface FitOptions extends CommonOptions {
  out: string;
}

export async function fit(path = '.', options: FitOptions): Promise<number> {
  const { out, json } = options;
  await refuseOtherFile(out);
  return withWorkspace(
    { ...options, project: path },
    async ({ project, store, snapshotOptions }) => {
      const taken = await takeSnapshot(store, await withoutMissingWires(project), snapshotOptions);
      if (taken.snapshot.network.counts.Spans === 0) {
        throw new UsageError('The project has no spans to fit. Name their file under "network".');
      }
      const bar = progressBar();
      const { spans, warnings } = await fitNetwork(
        await OpenSnapshot.open(store, taken.snapshot),
        (done, total) => bar.update({ stage: 'fit', done, total }),
      ).finally(bar.clear);
      warn([...taken.warnings, ...warnings]);

      const isWorthWriting =
        spans.some(({ wires }) => wires.length > 0) && !spans.some(({ failed }) => failed);
      const { metresPerUnit, metresPerVerticalUnit } = project.crs;
      const table = wiresTable(spans, metresPerUnit === 1 && metresPerVerticalUnit === 1);
      if (isWorthWriting) await writeFileAtomically(out, Readable.from(table));
      report(spans, isWorthWriting ? out : null, json);
      return isWorthWriting ? 0 : 1;
    },
  );
}

/** A table that `fit` wrote may be written again. Anything else is somebody's work. */
async function refuseOtherFile(path: string): Promise<void> {
  const file = await openFile(path).catch(ignoreMissing);
  if (!file) return;
  try {
    const isFile = (await file.stat()).isFile();
    const start = isFile && (await file.read({ length: 256 }));
    const text = start && start.buffer.toString('utf8', 0, start.bytesRead);
    const headers = [true, false].map((isInMetres) =>
      [...wiresTable([], isInMetres)].join('').trim(),
    );
    if (text === '' || (text && headers.some((header) => text.startsWith(header)))) return;
    throw new UsageError(
      `--out: ${path} is there already, and is not a table that fit wrote. Give another file's name.`,
    );
  } finally {
    await file.close();
  }
}

/** The project may already name the table that is about to be written. */
async function withoutMissingWires(project: Project): Promise<Project> {
  const { settings, files } = project;
  const wires = settings.network?.wires;
  if (!wires || wires === 'fit' || (await files.stat(wires.file))) return project;
  return { ...project, settings: { ...settings, network: { ...settings.network!, wires: 'fit' } } };
}

function report(spans: readonly FittedSpan[], file: string | null, json = false): void {
  const fitted = spans.filter(({ wires }) => wires.length > 0);
  const wires = fitted.reduce((sum, span) => sum + span.wires.length, 0);
  const listed = spans.filter(({ problem }) => problem);
  if (json) {
    const problems = listed.map(({ span, wires, problem }) => ({
      span,
      wires: wires.length,
      problem,
    }));
    return printJson({ file, spans: spans.length, fitted: fitted.length, wires, problems });
  }
  print(
    `Fitted ${plural(wires, 'wire')} on ${fitted.length.toLocaleString('en')} of ${plural(spans.length, 'span')}.`,
  );
  const groups = {
    'Not fitted:': listed.filter((span) => span.wires.length === 0),
    'Fitted, but in doubt:': listed.filter((span) => span.wires.length > 0),
  };
  for (const [title, group] of Object.entries(groups)) {
    if (group.length > 0) print(`\n${title}`);
    for (const { span, problem } of group) print(`  ${span}: ${problem}`);
  }
  print(file === null ? '\nNothing was written.' : `\nWrote ${file}.`);
}
