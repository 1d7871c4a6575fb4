import { z } from 'zod';

const OUTPUT_FORMATS = ['fgb', 'csv', 'parquet', 'geojson', 'shapefile'] as const;

/** YAML reads `5` and `true` as a number and a boolean, but both are formulas. */
export const formulaSchema = z
  .union([z.string(), z.number(), z.boolean()], {
    error: 'Expected a formula. Put it in quotes if it starts with [ or {.',
  })
  .transform(String);

/** Reports and columns name files, so their names must be fit for one on any system. */
const reportName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_ -]{0,63}$/u, 'Use up to 64 letters, digits, spaces, _ and -.');

const columnName = z
  .string()
  .regex(/^[^\p{Cc}]{1,64}$/u, 'Use 1 to 64 characters on one line.')
  .refine(
    (name) => !['id', '_coverage', '_error'].includes(name.toLowerCase()),
    'Every row has this column already. Choose another name.',
  );

const columnSchema = z.union([
  formulaSchema.transform((formula) => ({ formula, unit: undefined, dp: undefined })),
  z.strictObject({
    formula: formulaSchema,
    unit: z.string().optional().describe('The unit to write the value in, such as ft.'),
    dp: z.int().min(0).max(15).optional().describe('Decimal places.'),
  }),
]);

const cron = z
  .string()
  .regex(/^\s*\S+(\s+\S+){4}\s*$/, 'Expected five fields: minute hour day month weekday.');

const scheduleSchema = z.union([
  cron.transform((expression) => ({ cron: expression, timezone: 'UTC' })),
  z.strictObject({
    cron,
    timezone: z
      .string()
      .refine(isTimeZone, 'Expected a time zone such as Europe/Amsterdam.')
      .default('UTC'),
  }),
]);

const reportSchema = z.strictObject({
  source: formulaSchema.describe('Poles, Spans, StrainSections, or a formula that gives a list.'),
  where: formulaSchema.optional().describe('Only objects for which this is true get a row.'),
  geometry: formulaSchema.optional().describe("The row's shape, in place of its object's own."),
  columns: z.record(columnName, columnSchema).default({}),
  formats: z
    .array(z.enum(OUTPUT_FORMATS))
    .default([])
    .describe('Formats to write beside FlatGeobuf and CSV.'),
  schedule: scheduleSchema.optional().describe('When a stack runs this report.'),
});

export const reportsSchema = z.record(reportName, reportSchema).default({});

export type ReportSettings = z.output<typeof reportSchema>;

export interface ColumnSettings {
  formula: string;
  unit?: string;
  dp?: number;
}

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}
