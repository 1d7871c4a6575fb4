import { posix } from 'node:path';
import type { z } from 'zod';
import { InvalidProjectError, messageOf, UsageError } from '../../errors.ts';
import type { Problem } from '../../errors.ts';
import { readWhole } from '../../network/project-files.ts';
import type { ProjectFiles } from '../../network/project-files.ts';
import { describeIssues } from '../../project/schema-issues.ts';
import { YamlFile } from '../../project/yaml-file.ts';
import { didYouMean } from '../../suggest.ts';
import { decodeText } from '../../text-encoding.ts';
import { dataloadSchema, NAME, STEP_SCHEMAS } from './schema.ts';
import { inputsOf, isWriteStep, sourcesOf } from './steps.ts';
import type { Step, StepKind } from './steps.ts';

/** A dataload as plain data. A job keeps it, so that an edit to the file cannot tear the job. */
export interface Definition {
  /** The file's name, for messages. */
  file: string;
  text: string;
  /** The steps to run. By default, all. */
  only?: string[];
  /** A file to read in place of the input of the one step in `only`. */
  input?: string;
  /** A file to read in place of `on_upload`. */
  upload?: string;
}

export interface Dataload extends Omit<z.output<typeof dataloadSchema>, 'steps'> {
  name: string;
  /** What its jobs are numbered under. Chosen steps are apart from the whole dataload. */
  series: string;
  steps: Step[];
  definition: Definition;
  yaml: YamlFile;
}

const MAX_BYTES = 1_000_000;

export async function readDefinition(files: ProjectFiles, file: string): Promise<Definition> {
  if (!(await files.stat(file))) throw new UsageError(`There is no dataload file ${file}.`);
  const refuse = (message: string) => new InvalidProjectError([{ file, message }]);
  const bytes = await readWhole(files, file, MAX_BYTES + 1);
  if (bytes.length > MAX_BYTES || /\.(csv|tsv|xlsx|geojson|shp|zip)$/i.test(file)) {
    throw refuse('Expected a dataload: a YAML file of steps, up to 1 MB. Name data under "from".');
  }
  try {
    return { file, text: decodeText(bytes) };
  } catch (error) {
    throw refuse(messageOf(error));
  }
}

/** Every mistake in the file's form is reported at once, each with its line. */
export function parseDataload(definition: Definition): Dataload {
  // Cells are read with each accent joined to its letter, so text that names them must be too.
  const yaml = new YamlFile(definition.file, definition.text.normalize('NFC'));
  const { content, problems } = yaml.readWhatFits(dataloadSchema, ['steps']);
  const steps = content.steps.flatMap((given, at) => parseStep(yaml, given, at, problems) ?? []);
  for (const step of steps) {
    const first = steps.find(({ name }) => name.toLowerCase() === step.name.toLowerCase());
    if (first === step) continue;
    problems.push(yaml.problem([...step.path, 'name'], 'Another step has this name.'));
  }
  const { on_upload: awaited } = content;
  const inputs = steps.flatMap(inputsOf);
  if (awaited !== undefined && problems.length === 0 && !inputs.includes(awaited)) {
    const message = `No step reads this file.${didYouMean(awaited, inputs)}`;
    problems.push(yaml.problem(['on_upload'], message));
  }
  if (problems.length > 0) {
    throw new InvalidProjectError(problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  }
  const name = content.name ?? nameOfFile(definition.file);
  const chosen = chooseSteps(steps, definition);
  if (definition.upload !== undefined) replaceFile(chosen, awaited, definition.upload);
  const series = definition.only ? `${name}.${chosen[0]!.name}` : name;
  return { ...content, name, series, steps: chosen, definition, yaml };
}

const KINDS = Object.keys(STEP_SCHEMAS) as StepKind[];

function parseStep(
  yaml: YamlFile,
  written: Record<string, unknown>,
  at: number,
  problems: Problem[],
): Step | undefined {
  const path = ['steps', at];
  const kinds = KINDS.filter((kind) => Object.hasOwn(written, kind));
  const [kind] = kinds;
  if (kind === undefined || kinds.length > 1) {
    const hint = Object.keys(written).map((key) => didYouMean(key, KINDS));
    const message = kind
      ? `A step does one thing, and this has ${kinds.join(' and ')}. Start each with "- ".`
      : `A step needs one of these keys: ${KINDS.join(', ')}.${hint.find(Boolean) ?? ''}`;
    problems.push(yaml.problem(path, message));
    return undefined;
  }
  // A key with nothing under it is what commenting lines out leaves behind.
  const given = Object.fromEntries(Object.entries(written).filter(([, value]) => value !== null));
  const parsed = STEP_SCHEMAS[kind].safeParse(given);
  if (!parsed.success) {
    for (const issue of describeIssues(STEP_SCHEMAS[kind], given, parsed.error.issues)) {
      problems.push(yaml.problem([...path, ...issue.path], issue.message));
    }
    return undefined;
  }
  const { [kind]: subject, mapping = {}, ...rest } = parsed.data as Record<string, unknown>;
  const names = yaml.keysInOrder([...path, 'mapping'], Object.keys(mapping as object));
  const fields = names.map((name): unknown[] => [name, Reflect.get(mapping as object, name)]);
  const name = parsed.data.name ?? `${at + 1}-${kind}`;
  return { ...rest, kind, subject, name, path, fields } as unknown as Step;
}

function chooseSteps(steps: Step[], { only, input }: Definition): Step[] {
  const names = steps.map(({ name }) => name);
  for (const name of only ?? []) {
    if (names.includes(name)) continue;
    const hint = didYouMean(name, names) || ` There are: ${names.join(', ')}.`;
    throw new UsageError(`There is no step "${name}".${hint}`);
  }
  const chosen = steps.filter(({ name }) => only?.includes(name) ?? true);
  if (input === undefined) return chosen;
  const [step] = chosen;
  if (chosen.length > 1 || !step || !isWriteStep(step)) {
    throw new UsageError('--input needs one step that has "from". Choose it with --step.');
  }
  return [{ ...step, from: { ...step.from, file: input, query: undefined } }];
}

function replaceFile(steps: Step[], file: string | undefined, replacement: string): void {
  if (file === undefined) {
    throw new UsageError('The dataload has no "on_upload", so it takes no uploads.');
  }
  for (const source of steps.flatMap(sourcesOf)) {
    if (source?.file === file) source.file = replacement;
  }
}

function nameOfFile(file: string): string {
  const stem = posix.parse(file.replaceAll('\\', '/')).name.normalize('NFC');
  const name = stem.replace(/[^\p{L}\p{N}_ -]+/gu, '-').replace(/^[_ -]+/, '');
  return NAME.test(name.slice(0, 64)) ? name.slice(0, 64) : 'dataload';
}
