import { createHash, randomUUID } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { isRunning } from '../processes.ts';

/**
 * Readers see the old file or the whole new one. The draft is written in `draftFolder`, which must
 * be on the same disk; the drafts of writers that were killed are removed from there.
 */
export async function writeFileAtomically(
  path: string,
  body: Uint8Array | AsyncIterable<Uint8Array>,
  draftFolder = dirname(path),
): Promise<void> {
  if (!swept.has(draftFolder)) {
    swept.add(draftFolder);
    await sweepDrafts(draftFolder);
  }
  const draft = join(draftFolder, `.draft-${HOST}-${process.pid}-${randomUUID()}`);
  const file = await inFolder(draftFolder, () => open(draft, 'wx'));
  try {
    try {
      await writeFile(file, body);
      // The kernel's clock for files is too coarse to tell two quick writes apart.
      const now = (Date.now() + (performance.now() % 1)) / 1000;
      await file.utimes(now, now);
      await file.datasync();
    } finally {
      await file.close();
    }
    await inFolder(dirname(path), () => rename(draft, path));
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** For `.catch`: a missing file gives undefined. */
export function ignoreMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
}

const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const DRAFT = /^\.draft-([0-9a-f]{8})-(\d+)-[0-9a-f-]{36}$/;
const ABANDONED_MS = 24 * 60 * 60 * 1000;
const swept = new Set<string>();

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

/** Makes the folder when it is missing: more than once, as others remove empty folders. */
async function inFolder<Result>(folder: string, act: () => Promise<Result>): Promise<Result> {
  for (let attempt = 0; attempt < 20; attempt++) {
    try {
      return await act();
    } catch (error) {
      ignoreMissing(error);
      await mkdir(folder, { recursive: true }).catch(ignoreMissing);
    }
  }
  return act();
}

async function sweepDrafts(folder: string): Promise<void> {
  for (const name of (await readdir(folder).catch(ignoreMissing)) ?? []) {
    const [, host, pid] = DRAFT.exec(name) ?? [];
    const info = host && (await stat(join(folder, name)).catch(ignoreMissing));
    if (!info) continue;
    if ((host === HOST && !isRunning(Number(pid))) || Date.now() - info.mtimeMs > ABANDONED_MS) {
      await rm(join(folder, name), { force: true });
    }
  }
}
