import { findProject, readProject } from '../../project/project.ts';
import { findStack, openStack } from '../../stack/address.ts';
import type { StackAddress } from '../../stack/address.ts';
import type { PublishResult } from '../../stack/publish-project.ts';
import { plural } from '../../wording.ts';
import { progressBar } from '../progress-bar.ts';
import { print, printJson, warn } from '../terminal.ts';

interface Options {
  stack: string;
  tiles: boolean;
  json?: boolean;
}

export async function publish(path = '.', options: Options): Promise<number> {
  const project = await readProject(await findProject(path));
  const stack = await findStack(options.stack);
  const { publishProject } = await import('../../stack/publish-project.ts');
  const store = await openStack(stack);
  const bar = progressBar();
  try {
    const result = await publishProject(store, stack, project, {
      tiles: options.tiles,
      onProgress: (done, total) => bar.update({ stage: 'upload', done, total }),
    }).finally(bar.clear);
    warn(result.warnings);
    if (options.json) printJson(result);
    else print(describe(result, stack));
    return 0;
  } finally {
    await store.close();
  }
}

function describe({ files, tiles, schedules }: PublishResult, stack: StackAddress): string {
  const uploads = `s3://${stack.uploadBucket}/`;
  return [
    `Published ${plural(files.length, 'file')} to ${stack.name}.`,
    ...schedules.map(({ description, cron, timezone }) => `${description}: ${cron} (${timezone}).`),
    tiles.length > 0
      ? `Uploaded ${plural(tiles.length, 'tile')} to ${uploads}, so a run will start in a few minutes.`
      : `A run starts when a tile in ${uploads} changes.`,
    `To run now: wayleave run --stack ${stack.name}`,
  ].join('\n');
}
