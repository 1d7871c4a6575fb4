import { createHash } from 'node:crypto';
import { mapConcurrently } from '../concurrency.ts';
import { describeProblem, InvalidProjectError, WayleaveError } from '../errors.ts';
import { filesNeeded } from '../network/fingerprints.ts';
import type { ProjectFiles } from '../network/project-files.ts';
import { RecordStore } from '../network/store/record-store.ts';
import { subscribeRecipients } from '../notify/topic.ts';
import { publishedReports } from '../pipeline/published.ts';
import { FORMAT } from '../pipeline/stored.ts';
import { checkProject, inOrder } from '../project/check.ts';
import { tilesOf } from '../project/project-tiles.ts';
import { dataFilesOf } from '../project/project.ts';
import type { Project, ProjectPlace } from '../project/project.ts';
import type { Blobs } from '../storage/blobs.ts';
import type { Store } from '../storage/store.ts';
import type { Table } from '../storage/table.ts';
import type { StackAddress } from './address.ts';
import { checkForStack } from './check-for-stack.ts';
import { findPublication, keyOfFile, PUBLICATION_KEY } from './published-project.ts';
import type { Publication, PublishedFile } from './published-project.ts';
import { dataloadSchedules, publishableDataloads, sendListed } from './dataloads/published.ts';
import { schedulesOf, syncSchedules } from './schedules.ts';
import { sendTiles } from './send-tiles.ts';

export interface PublishOptions {
  /** Whether to check the tiles, and upload those on this machine. By default it does. */
  tiles?: boolean;
  onProgress?: (tilesSent: number, total: number) => void;
}

export interface PublishResult {
  files: string[];
  /** Those that were uploaded this time. */
  tiles: string[];
  schedules: { cron: string; timezone: string; description: string }[];
  warnings: string[];
}

/** Checks a project, and makes it the stack's. A project with a mistake changes nothing. */
export async function publishProject(
  store: Store,
  stack: StackAddress,
  project: Project,
  { tiles: withTiles = true, onProgress }: PublishOptions = {},
): Promise<PublishResult> {
  const listed = withTiles ? await tilesOf(project) : { tiles: [], empty: [] };
  const records = new RecordStore(store.table);
  const findings = [
    await checkProject(project, { records, tiles: withTiles }),
    checkForStack(project, stack),
  ];
  // A dataset with no tiles here may get them through the bucket.
  const empty = new Set(listed.empty.map(describeProblem));
  const problems = findings
    .flatMap(({ problems }) => problems)
    .filter((problem) => !empty.has(describeProblem(problem)));
  if (problems.length > 0) throw new InvalidProjectError(inOrder(problems));
  const dataloads = await publishableDataloads(project);

  const unsubscribed = await sendListed(stack, project, dataloads);
  const files = await mapConcurrently(await filesOf(project), 4, (path) =>
    sendFile(store.blobs, project.files, path),
  );
  const publication: Publication = { format: FORMAT, file: project.file, files };
  await store.table.put({ ...PUBLICATION_KEY, data: publication });
  const schedules = [...schedulesOf(project, stack), ...dataloadSchedules(dataloads, stack)];
  await syncSchedules(stack, schedules);
  const warnings = [
    ...findings.flatMap(({ warnings }) => warnings.map(describeProblem)),
    ...(await subscribeRecipients(project.settings.notify, stack.topic)),
    ...unsubscribed,
    ...(await droppedReports(store, project)),
  ];
  // Last, so that the stack knows each tile's dataset when it arrives.
  const tiles = await sendTiles(store.table, stack.uploadBucket, listed.tiles, onProgress);
  return {
    files: files.map(({ path }) => path),
    tiles,
    schedules: schedules.map(({ stateMachine: _, input: _input, ...when }) => when),
    warnings,
  };
}

/** The published files that are different in this place. */
export async function unpublishedChanges(table: Table, place: ProjectPlace): Promise<string[]> {
  const { file: main, files = [] } = (await findPublication(table)) ?? {};
  const changed = await mapConcurrently(files, 4, async ({ path: published, sha256 }) => {
    const path = published === main ? place.file : published;
    const here = (await place.files.stat(path)) && (await describeFile(place.files, path));
    return here?.sha256 === sha256 ? [] : [path];
  });
  return changed.flat();
}

async function describeFile(files: ProjectFiles, path: string): Promise<PublishedFile> {
  const hash = createHash('sha256');
  let size = 0;
  for await (const piece of files.stream(path)) {
    hash.update(piece);
    size += piece.length;
  }
  return { path, size, sha256: hash.digest('hex') };
}

async function filesOf({ file, files, settings }: Project): Promise<string[]> {
  const dataFiles = dataFilesOf(settings).map(([, path]) => path);
  return [
    ...new Set([
      file,
      ...(await filesNeeded(settings, files)),
      ...dataFiles,
      ...settings.dataloads,
    ]),
  ];
}

async function sendFile(blobs: Blobs, files: ProjectFiles, path: string): Promise<PublishedFile> {
  const file = await describeFile(files, path);
  async function* unchanged() {
    const hash = createHash('sha256');
    for await (const piece of files.stream(path)) {
      hash.update(piece);
      yield piece;
    }
    if (hash.digest('hex') === file.sha256) return;
    throw new WayleaveError(`${path} changed while it was being published. Publish again.`);
  }
  if (!(await blobs.head(keyOfFile(file)))) await blobs.put(keyOfFile(file), unchanged());
  return file;
}

async function droppedReports({ table }: Store, { settings }: Project): Promise<string[]> {
  return (await publishedReports(table))
    .filter(({ report }) => !Object.hasOwn(settings.reports, report))
    .map(
      ({ report, run }) =>
        `The project no longer has the report ${report}. ` +
        `Its files and Athena tables stay as run ${run} left them.`,
    );
}
