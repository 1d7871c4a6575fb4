import { constants, renameSync, rmSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { mapConcurrently } from '../../concurrency.ts';
import { isSystemError, messageOf, WayleaveError } from '../../errors.ts';
import { isRunning } from '../../processes.ts';
import type { Blobs } from '../../storage/blobs.ts';
import type { Store } from '../../storage/store.ts';
import type { EditionFile } from '../merge/edition.ts';
import { getEdition, publishedReports } from '../published.ts';
import { digest, FORMAT } from '../stored.ts';

/** Lists the files that Wayleave wrote, so that it removes no others. */
const LISTING = '.wayleave-files.json';
const STAGING = '.wayleave-staging-';

type Listing = { format: number; reports: [report: string, files: string[]][] };

/** Copies the current files of these reports into a folder, and gives their paths. */
export async function copyToFolder(
  { blobs, table }: Store,
  reports: readonly string[],
  folder: string,
): Promise<string[]> {
  const current = async () =>
    (await publishedReports(table)).filter(({ report }) => reports.includes(report));
  for (;;) {
    const editions = await current();
    const files = new Map<string, EditionFile[]>();
    for (const one of editions) files.set(one.report, (await getEdition(blobs, one)).files);
    await replaceFiles(blobs, folder, files).catch((error: unknown) => {
      if (!isSystemError(error)) throw error;
      const advice =
        'Close any program that has them open, or choose another --out, and run again.';
      throw new WayleaveError(
        `Cannot write the files in ${folder}: ${messageOf(error)}. ${advice}`,
      );
    });
    // A newer run may have published meanwhile, and its files must not be left overwritten.
    if (digest(await current()) !== digest(editions)) continue;
    return [...files.values()].flat().map(({ name }) => join(folder, name));
  }
}

async function replaceFiles(blobs: Blobs, folder: string, reports: Map<string, EditionFile[]>) {
  await mkdir(folder, { recursive: true });
  await removeAbandonedStaging(folder);
  const staging = await mkdtemp(join(folder, `${STAGING}${process.pid}-`));
  try {
    const files = [...reports.values()].flat();
    await mapConcurrently(files, 8, async ({ name, key }, at) => {
      const [from, to] = [blobs.locate(key), join(staging, String(at))];
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await (isAbsolute(from)
        ? copyFile(from, to, constants.COPYFILE_FICLONE)
        : writeFile(to, blobs.stream(key)));
    });
    const listed = new Map(await readListing(folder));
    const names = new Set(files.map(({ name }) => name));
    const stale = [...reports.keys()].flatMap((report) => listed.get(report) ?? []);
    for (const [report, own] of reports)
      listed.set(
        report,
        own.map(({ name }) => name),
      );
    const listing: Listing = { format: FORMAT, reports: [...listed] };
    await writeFile(join(staging, LISTING), JSON.stringify(listing));

    // Everything slow is done. These follow each other with nothing in between.
    files.forEach(({ name }, at) => renameSync(join(staging, String(at)), join(folder, name)));
    for (const name of stale) {
      if (!names.has(name) && !name.includes('..')) rmSync(join(folder, name), { force: true });
    }
    renameSync(join(staging, LISTING), join(folder, LISTING));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function readListing(folder: string): Promise<Listing['reports']> {
  try {
    return (JSON.parse(await readFile(join(folder, LISTING), 'utf8')) as Listing).reports;
  } catch {
    return [];
  }
}

async function removeAbandonedStaging(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (!name.startsWith(STAGING) || isRunning(parseInt(name.slice(STAGING.length)))) continue;
    await rm(join(folder, name), { recursive: true, force: true });
  }
}
