import { lstat, mkdir, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UsageError } from '../errors.ts';

/** What to write, by path from the folder. A function's content is made when its turn comes. */
export type NewFiles = Map<string, string | (() => Uint8Array | undefined)>;

/** Writes all the files or none of them, and never over a file that is there. */
export async function writeNewFiles(
  folder: string,
  files: NewFiles,
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  await refuseToOverwrite(folder, [...files.keys()]);
  const written: string[] = [];
  try {
    for (const [at, [name, source]] of [...files].entries()) {
      onProgress?.(at, files.size);
      const content = typeof source === 'string' ? source : source();
      if (content === undefined) continue;
      await mkdir(dirname(join(folder, name)), { recursive: true });
      const file = await open(join(folder, name), 'wx');
      written.push(name);
      await file.writeFile(content).finally(() => file.close());
    }
  } catch (error) {
    await Promise.all(written.map((name) => rm(join(folder, name), { force: true })));
    throw error;
  }
  return written;
}

async function refuseToOverwrite(folder: string, names: string[]): Promise<void> {
  const found = await Promise.all(names.map((name) => lstat(join(folder, name)).catch(() => {})));
  const taken = names.filter((_, at) => found[at]).sort((a, b) => a.length - b.length);
  if (taken.length === 0) return;
  const more = taken.length > 4 ? ` and ${taken.length - 4} more` : '';
  throw new UsageError(
    `${folder} already has ${taken.slice(0, 4).join(', ')}${more}. Nothing was written. ` +
      'Give an empty folder, or move those files away.',
  );
}
