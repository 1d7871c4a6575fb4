import type { z } from 'zod';
import type { KeyPath } from '../../project/yaml-file.ts';
import type { FieldMapping, STEP_SCHEMAS } from './schema.ts';

export type StepKind = keyof typeof STEP_SCHEMAS;

type Settings<Kind extends StepKind> = z.output<(typeof STEP_SCHEMAS)[Kind]>;

export type Step<Kinds extends StepKind = StepKind> = {
  [Kind in Kinds]: Omit<Settings<Kind>, Kind | 'name' | 'mapping'> & {
    kind: Kind;
    /** The value of the key that gives its kind: a type of record, a statement... */
    subject: Settings<Kind>[Kind & keyof Settings<Kind>];
    name: string;
    /** Its place in the file. */
    path: KeyPath;
    /** Its mapping, in the order in which it was written. */
    fields: [name: string, mapping: FieldMapping][];
  };
}[Kinds];

export type WriteStep = Step<'insert' | 'update' | 'upsert' | 'delete' | 'hard_delete'>;
export type StatementStep = Step<'sql_update' | 'sql_delete'>;
export type ExportStep = Step<'export' | 'export_results'>;
export type MappedStep = WriteStep | ExportStep;

export const isWriteStep = (step: Step): step is WriteStep => 'from' in step;

export const isDeleting = ({ kind }: Step): boolean => kind === 'delete' || kind === 'hard_delete';

/** What it reads: its input, and its look-ups. */
export const sourcesOf = (step: Step): ({ file?: string } | undefined)[] => [
  isWriteStep(step) ? step.from : undefined,
  ...step.fields.map(([, field]) => field.lookup),
];

/** The files that it reads. */
export function inputsOf(step: Step): string[] {
  return [...new Set(sourcesOf(step).flatMap((source) => source?.file ?? []))];
}

/** Each formula with its place in the file. */
export function formulasOf(step: Step): { path: KeyPath; formula: string }[] {
  const all = step.fields.flatMap(([name, field]) =>
    (['formula', 'transform', 'default'] as const).map((key) => ({
      path: [...step.path, 'mapping', name, key],
      formula: field[key],
    })),
  );
  if ('where' in step) all.push({ path: [...step.path, 'where'], formula: step.where });
  return all.flatMap(({ path, formula }) => (formula === undefined ? [] : [{ path, formula }]));
}
