import { mkdir, realpath } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import {
  isSystemError,
  messageOf,
  TransientError,
  UsageError,
  WayleaveError,
} from '../../errors.ts';
import { wktOfGivenCrs } from '../../lidar/ingest/carried-vlrs.ts';
import { ingestTile } from '../../lidar/ingest/ingest.ts';
import { getterOf } from '../../lidar/source/getter.ts';
import { listTiles } from '../../lidar/source/list-tiles.ts';
import { shownLocation, type TileSource } from '../../lidar/source/tile-source.ts';
import { writeFileAtomically } from '../../storage/atomic-file.ts';
import { plural } from '../../wording.ts';
import { print, printJson, tell, warn } from '../terminal.ts';

export interface IngestCommandOptions {
  out: string;
  crs?: string;
  json?: boolean;
}

type Outcome =
  | { file: string; output: string; points: number; bytes: number; warnings: string[] }
  | { file: string; error: string };

/** Converts each file on its own: one that fails does not stop the rest. */
export async function ingest(files: string[], options: IngestCommandOptions): Promise<number> {
  const { crs, json } = options;
  if (crs !== undefined) await asUsage('--crs', wktOfGivenCrs(crs));
  const out = resolve(options.out);
  await asUsage('--out', mkdir(out, { recursive: true }));

  const outcomes: Outcome[] = [];
  const report = (outcome: Outcome) => {
    outcomes.push(outcome);
    show(outcome, json);
  };
  const sources = await findSources(files, report);
  // Each path that must not be written, and why.
  const taken = new Map([...sources.keys()].map((path) => [fold(path), 'one of the files given']));
  const folder = await realpath(out);
  for (const source of sources.values()) {
    const file = shownLocation(source.location);
    const name = `${basename(file).replace(/(\.copc)?\.la[sz]$/i, '')}.copc.laz`;
    const clash = taken.get(fold(join(folder, name)));
    if (clash) {
      const remedy = 'Convert it to another folder.';
      report({ file, error: `${file}: it would overwrite ${name}, ${clash}. ${remedy}` });
      continue;
    }
    const outcome = await convert(source, join(out, name), { crs, scratch: out });
    if ('output' in outcome) taken.set(fold(join(folder, name)), `just made from ${file}`);
    report(outcome);
  }
  if (json) printJson(outcomes);
  return outcomes.some((outcome) => 'error' in outcome) ? 1 : 0;
}

/** By real path, so that a file which is named twice is converted once. */
async function findSources(patterns: string[], report: (outcome: Outcome) => void) {
  const sources = new Map<string, TileSource>();
  for (const pattern of patterns) {
    const file = shownLocation(pattern);
    try {
      const found = await listTiles([pattern], process.cwd());
      if (found.length === 0) throw new WayleaveError(`${file}: no LAS or LAZ file is there.`);
      for (const source of found) {
        sources.set(await realpath(source.location).catch(() => source.location), source);
      }
    } catch (error) {
      report(failure(file, error));
    }
  }
  return sources;
}

async function convert(
  source: TileSource,
  output: string,
  options: { crs?: string; scratch: string },
): Promise<Outcome> {
  const file = shownLocation(source.location);
  try {
    const { pointCount, bytes, warnings } = await ingestTile(
      { name: file, size: source.size, get: getterOf(source) },
      (body) => writeFileAtomically(output, body),
      options,
    );
    return { file, output, points: pointCount, bytes, warnings };
  } catch (error) {
    return failure(file, error);
  }
}

function failure(file: string, error: unknown): Outcome {
  if (error instanceof WayleaveError || error instanceof TransientError) {
    return { file, error: error.message };
  }
  if (isSystemError(error)) return { file, error: `${file}: ${error.message}` };
  throw error;
}

function show(outcome: Outcome, json = false): void {
  if ('error' in outcome) return tell(`error: ${outcome.error}`);
  warn(outcome.warnings);
  if (!json) print(`${outcome.output}: ${plural(outcome.points, 'point')}`);
}

async function asUsage(flag: string, check: Promise<unknown>): Promise<void> {
  await check.catch((error: unknown) => {
    throw new UsageError(`${flag}: ${messageOf(error)}`);
  });
}

/** On macOS and Windows, names that differ only in case are one file. */
const fold = (path: string) => path.toLowerCase();
