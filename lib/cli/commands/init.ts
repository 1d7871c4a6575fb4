import { stat } from 'node:fs/promises';
import { writeDemo } from '../../demo/write-demo.ts';
import { writeStarter } from '../../demo/write-starter.ts';
import { UsageError } from '../../errors.ts';
import { plural } from '../../wording.ts';
import { progressBar } from '../progress-bar.ts';
import { print, printJson } from '../terminal.ts';

export interface InitOptions {
  demo?: boolean;
  rules?: string;
  spans?: number;
  seed?: number;
  json?: boolean;
}

export async function init(folder = '.', options: InitOptions): Promise<number> {
  const { demo, rules, spans, seed, json } = options;
  if (!demo && (spans ?? seed) !== undefined) {
    throw new UsageError('--spans and --seed shape the demo. Add --demo, or leave them out.');
  }
  if ((await stat(folder).catch(() => {}))?.isDirectory() === false) {
    throw new UsageError(`${folder} is a file. Give a folder for the project.`);
  }
  const project = folder === '.' ? '' : ` ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`;
  if (!demo) {
    const files = await writeStarter(folder, rules);
    if (json) printJson({ folder, files });
    else
      print(
        `Wrote ${files.join(', ')}.\nFollow the steps in wayleave.yaml, then: wayleave check${project}`,
      );
    return 0;
  }

  const bar = progressBar();
  const onProgress = (done: number, total: number) => bar.update({ stage: 'write', done, total });
  const made = await writeDemo(folder, { rules, spans, seed, onProgress }).finally(bar.clear);
  const { files, points, tiles } = made;
  if (json) printJson({ folder, files, spans: made.spans.length, points });
  else {
    const survey = `${plural(points, 'point')} in ${plural(tiles.length, 'tile')}`;
    print(`Wrote a synthetic project: ${plural(made.spans.length, 'span')}, ${survey}.`);
    print(`Next: wayleave run${project}`);
  }
  return 0;
}
