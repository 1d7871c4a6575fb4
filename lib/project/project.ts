import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { InvalidProjectError, messageOf, UsageError, WayleaveError } from '../errors.ts';
import type { Problem } from '../errors.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import { resolveProjectCrs } from '../geometry/crs/project-crs.ts';
import { folderFiles, readWhole } from '../network/project-files.ts';
import type { ProjectFiles } from '../network/project-files.ts';
import { didYouMean } from '../suggest.ts';
import { decodeText, detectEncoding, FALLBACK_ENCODING } from '../text-encoding.ts';
import { projectSchema } from './schema.ts';
import type { ProjectSettings } from './schema.ts';
import { YamlFile } from './yaml-file.ts';

export const PROJECT_FILE = 'wayleave.yaml';
const MAX_PROJECT_BYTES = 5_000_000;

/** Where a project's files are: a folder, or a stack's bucket. */
export interface ProjectPlace {
  files: ProjectFiles;
  /** The project file's path among `files`. */
  file: string;
  /** What relative `lidar` paths start from: the project's folder, or an s3:// prefix. */
  base: string;
}

export interface Project extends ProjectPlace {
  yaml: YamlFile;
  settings: ProjectSettings;
  crs: Crs;
  /** Keys that were left out of `settings` as wrong, so that `check` can go on to the formulas. */
  problems: readonly Problem[];
  warnings: readonly Problem[];
}

/** Reads a project file, or the one in a folder. */
export async function loadProject(path = '.'): Promise<Project> {
  const project = await readProject(await findProject(path));
  if (project.problems.length > 0) throw new InvalidProjectError(project.problems);
  return project;
}

export async function findProject(path: string): Promise<ProjectPlace> {
  const found = await stat(path).catch(() => undefined);
  if (!found) throw new UsageError(`There is no project at ${path}.`);
  const full = resolve(found.isDirectory() ? join(path, PROJECT_FILE) : path);
  const [base, file] = [dirname(full), basename(full)];
  const files = folderFiles(base);
  if (await files.stat(file)) return { files, file, base };
  const hint = didYouMean(file, await readdir(base)) || ' Start one with `wayleave init`.';
  throw new UsageError(`There is no ${file} in ${relative('.', base) || 'this folder'}.${hint}`);
}

export async function readProject(place: ProjectPlace): Promise<Project> {
  const { text, warnings } = await readText(place);
  const yaml = new YamlFile(place.file, text);
  const { content: settings, problems } = yaml.readWhatFits(projectSchema, NEEDED_BY_FORMULAS);
  try {
    const crs = await resolveProjectCrs(settings.crs);
    return { ...place, yaml, settings, crs, problems, warnings };
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    throw new InvalidProjectError([...problems, yaml.problem(['crs'], error.message)]);
  }
}

/** Each data file's path, by the name that formulas know it by. */
export function dataFilesOf({ data_files }: ProjectSettings): [name: string, path: string][] {
  return Array.isArray(data_files)
    ? data_files.map((path) => [basename(path), path])
    : Object.entries(data_files);
}

/** With a mistake under one of these, every formula that uses it would look wrong too. */
const NEEDED_BY_FORMULAS = ['network', 'fields', 'params', 'tables', 'conductors', 'constructions'];

async function readText({ files, file }: ProjectPlace) {
  const refuse = (message: string) => new InvalidProjectError([{ file, message }]);
  const bytes = await readWhole(files, file, MAX_PROJECT_BYTES + 1);
  if (bytes.length > MAX_PROJECT_BYTES) {
    throw refuse(`A project file may hold up to ${MAX_PROJECT_BYTES / 1e6} MB.`);
  }
  try {
    const isGuess = detectEncoding(bytes) === FALLBACK_ENCODING;
    const message = 'It is not UTF-8, so it is read as Windows-1252. Save it as UTF-8 to be sure.';
    return { text: decodeText(bytes), warnings: isGuess ? [{ file, message }] : [] };
  } catch (error) {
    throw refuse(messageOf(error));
  }
}
