import { z } from 'zod';
import { findUnit } from '../../formula/units/unit.ts';
import { COLUMN_TYPES } from '../../network/settings.ts';
import { networkSchema } from '../../project/network-schema.ts';
import { notifySchema } from '../../project/notify-schema.ts';
import { formulaSchema, reportsSchema } from '../../project/report-schema.ts';

/** Dataloads and steps name files and schedules. */
export const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_ -]{0,63}$/u;

const text = z.union([z.string().min(1, 'Expected some text.'), z.number()]).transform(String);
const name = text.pipe(z.string().regex(NAME, 'Use up to 64 letters, digits, spaces, _ and -.'));
const oneOrMore = z.union([text.transform((one) => [one]), z.array(text).min(1)]);
const statement = z.string().trim().min(1, 'Expected a statement.');

// Files and schedules are written as they are in the project file.
const poleFile = networkSchema.shape.poles.unwrap().options[1];
const schedule = reportsSchema.unwrap().valueType.shape.schedule;

const path = poleFile.shape.file.refine(
  (written) => !/^(?!s3:)[a-z][a-z\d]+:\/\//i.test(written),
  'Expected a path, or an s3:// address.',
);

const file = poleFile
  .pick({ sheet: true, layer: true, header_row: true })
  .extend(poleFile.pick({ encoding: true, delimiter: true, decimal: true }).shape)
  .extend({ file: path.optional(), query: statement.optional() });

const exactlyOne = <Keys extends string>(...keys: Keys[]) =>
  z.refine<Partial<Record<Keys, unknown>>>(
    (given) => keys.filter((key) => given[key] !== undefined).length === 1,
    `Give exactly one of: ${keys.join(', ')}.`,
  );

const input = file.extend({ crs: poleFile.shape.crs }).check(exactlyOne('file', 'query'));
export type Input = z.output<typeof input>;

const lookup = file
  .extend({
    parent: text.optional().describe('A type of record, such as Poles.'),
    match: text.describe('The column or field that holds the value.'),
    take: text.default('id').describe('The column or field that takes its place.'),
    ignore_case: z.boolean().default(false),
    if_missing: z.enum(['reject', 'empty', 'keep']).default('reject'),
  })
  .check(exactlyOne('file', 'query', 'parent'));
export type Lookup = z.output<typeof lookup>;

const field = z
  .strictObject({
    column: text.optional(),
    formula: formulaSchema.optional(),
    type: z.enum(COLUMN_TYPES).optional(),
    unit: text.refine((unit) => findUnit(unit), 'Expected a unit, such as ft or kV.').optional(),
    number_format: z.string('Expected a format in quotes, such as "0.00" or "eu".').optional(),
    date_format: oneOrMore.optional(),
    time_zone: text.optional(),
    transform: formulaSchema.optional(),
    lookup: lookup.optional(),
    default: formulaSchema.optional(),
  })
  .refine(
    ({ column, formula }) => column === undefined || formula === undefined,
    'Give a column or a formula, not both. To change a column by a formula, use transform.',
  );
export type FieldMapping = z.output<typeof field>;

const mapping = {
  mapping: z
    .record(z.string(), z.union([text.transform((column): FieldMapping => ({ column })), field]))
    .default({}),
  skip: oneOrMore.default([]).describe('Columns to leave out.'),
  other_columns: z.enum(['keep', 'skip']).default('keep'),
  where: formulaSchema.optional().describe('Rows for which this is false are skipped.'),
};

const common = { name: name.optional(), fail_on_record_errors: z.boolean().optional() };

const writing = {
  ...common,
  ...mapping,
  from: z.union([path.transform((file): Input => ({ file })), input]),
};
const changing = { ...writing, empty_cells: z.enum(['keep', 'clear']).default('keep') };

const exporting = {
  ...common,
  ...mapping,
  to: path.refine((to) => /\.csv$/i.test(to), 'Expected the path of a .csv file.'),
  split: z.int().min(1).optional().describe('The most rows in one file.'),
  header_units: z.boolean().optional(),
};

const results = z
  .strictObject({
    report: text.optional(),
    run: z.int().min(1).optional(),
    step: text.optional(),
    dataload: text.optional(),
    job: z.int().min(1).optional(),
    rows: z.enum(['succeeded', 'failed']).optional(),
  })
  .check(exactlyOne('report', 'step'))
  .refine(
    ({ report, run, dataload, job, rows }) =>
      (report === undefined ? run : (dataload ?? job ?? rows)) === undefined,
    'run goes with report; dataload, job and rows go with step.',
  );
export type Results = z.output<typeof results>;

/** A step's kind is the key that says what it acts on. */
export const STEP_SCHEMAS = {
  insert: z.strictObject({ insert: text, ...writing }),
  update: z.strictObject({ update: text, ...changing }),
  upsert: z.strictObject({ upsert: text, ...changing }),
  delete: z.strictObject({ delete: text, ...writing }),
  hard_delete: z.strictObject({ hard_delete: text, ...writing }),
  sql_update: z.strictObject({ sql_update: statement, ...common }),
  sql_delete: z.strictObject({ sql_delete: statement, ...common }),
  export: z.strictObject({ export: statement, ...exporting }),
  export_results: z.strictObject({ export_results: results, ...exporting }),
  export_files: z.strictObject({ export_files: oneOrMore, ...common, to: path }),
};

const MAX_STEPS = 100;

export const dataloadSchema = z.strictObject({
  name: name.optional().describe("By default, the file's name."),
  steps: z
    .array(z.looseObject({}))
    .min(1, 'Give at least one step.')
    .max(MAX_STEPS, `A dataload may have ${MAX_STEPS} steps.`),
  results: path.default('results').describe('The folder for succeeded and failed rows.'),
  fail_on_record_errors: z.boolean().default(false),
  notify: notifySchema.optional().describe("In place of the project's."),
  schedule,
  on_upload: path.optional().describe('The input that a file uploaded to a stack stands in for.'),
});
