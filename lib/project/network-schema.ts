import { z } from 'zod';
import { findUnit } from '../formula/units/unit.ts';
import { builtInsOf } from '../network/built-in-fields.ts';
import { NETWORK_TYPES, STRINGING, VISIBILITY } from '../network/records.ts';
import type { NetworkType } from '../network/records.ts';
import { COLUMN_TYPES } from '../network/settings.ts';
import type {
  FileSettings,
  NetworkSettings,
  RecordSettings,
  TableSettings,
} from '../network/settings.ts';
import { describeUnknownName } from '../network/validation.ts';
import { isKnownEncoding } from '../text-encoding.ts';
import { quantity } from './quantity-schema.ts';
import type { SchemaIssue } from './schema-issues.ts';

/** YAML reads a name such as 2024 as a number. */
const name = z.union([z.string().min(1), z.number()]).transform(String);

/** A path written on Windows names the same file on a stack. */
const path = z
  .string()
  .min(1, 'Expected the path of a file.')
  .transform((written) => written.replaceAll('\\', '/'));

const fileOptions = {
  file: path.describe('The path, from the folder of the project file.'),
  sheet: z
    .union([z.string(), z.int().min(1)])
    .optional()
    .describe("A workbook's sheet, by name or from 1."),
  layer: name.optional().describe('One of the files in a zip, or a folder in a KML file.'),
  header_row: z.int().min(1).max(1000).optional().describe('The row of column names, from 1.'),
  encoding: z
    .string()
    .refine(isKnownEncoding, 'Expected an encoding such as utf-8, windows-1250 or shift_jis.')
    .optional()
    .describe('For text that is not Unicode or Windows-1252.'),
  delimiter: z
    .string()
    .regex(/^[^"\r\n]$/, 'Expected one character, such as ";" or "\\t".')
    .optional()
    .describe('What separates the values of a CSV file.'),
  decimal: z.enum(['.', ',']).optional().describe('The decimal mark; the other groups thousands.'),
  columns: z
    .record(z.string(), name.nullable())
    .optional()
    .describe('The header that holds each field. null leaves a built-in field unread.'),
  units: z
    .record(
      z.string(),
      z.string().refine((unit) => findUnit(unit), 'Expected a unit, such as ft or kV.'),
    )
    .optional()
    .describe('The unit of bare numbers, by field. "lengths" covers heights, offsets and sags.'),
  types: z
    .record(z.string(), z.enum(COLUMN_TYPES))
    .optional()
    .describe("An extra column's type, where its values would suggest another."),
};

const crs = name.optional().describe("The file's coordinate system, in place of any it states.");

const pathOr = <Options extends z.ZodType<FileSettings>>(options: Options) =>
  z.union([path.transform((file) => ({ file })), options]);

const polesSchema = z.strictObject({
  ...fileOptions,
  crs,
  geometry_z: z
    .enum(['ground', 'ignore'])
    .optional()
    .describe("Whether the Z of a point is the ground's elevation."),
});

const limited = (type: NetworkType, field: string, unit: string) => {
  const [least, most] = builtInsOf(type).find(({ name }) => name === field)!.range!;
  return quantity(unit)
    .refine(
      (value) => value >= least && value <= most,
      `Expected ${least}${unit} to ${most}${unit}.`,
    )
    .optional();
};

const defaultsSchema = z
  .strictObject({
    height: limited('Poles', 'height', 'm').describe("A pole's height above the ground."),
    construction: name.optional().describe('For spans with no wires and no construction.'),
    conductor: name.optional().describe('For wires with no conductor.'),
    voltage: limited('Spans', 'voltage', 'V').describe("A span's voltage."),
    sag: limited('Spans', 'sag', 'm').describe('For wires whose shape nothing else gives.'),
    tension: limited('Spans', 'tension', 'N').describe('Horizontal; in place of sag.'),
    catenary_constant: limited('Spans', 'catenary_constant', 'm').describe('In place of sag.'),
  })
  .refine(
    (defaults) => STRINGING.filter((key) => defaults[key] !== undefined).length < 2,
    'Give only one of sag, tension and catenary_constant.',
  );

export const networkSchema = z.strictObject({
  poles: pathOr(polesSchema).optional().describe('A table or a layer of points.'),
  spans: pathOr(z.strictObject({ ...fileOptions, crs }))
    .optional()
    .describe('A table that names poles, or a layer of lines.'),
  wires: z
    .union([
      path.transform((file) => (file === 'fit' ? ('fit' as const) : { file })),
      z.strictObject(fileOptions),
    ])
    .optional()
    .describe('A table of wires, or "fit" to find them in the LiDAR.'),
  snap: quantity('m')
    .refine((metres) => metres >= 0 && metres <= 100, 'Expected 0m to 100m.')
    .default(1)
    .describe("How near a pole a line's vertex must be to end on it."),
  defaults: defaultsSchema.default({}).describe('Values for the records that lack them.'),
}) satisfies z.ZodType<NetworkSettings>;

const TAKEN_NAMES = [...NETWORK_TYPES, 'StrainSections', VISIBILITY].map((type) =>
  type.toLowerCase(),
);

const tableName = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_]{0,63}$/u, 'Use up to 64 letters, digits and _, with a letter first.')
  .refine(
    (table) => !TAKEN_NAMES.includes(table.toLowerCase()),
    'Wayleave has a table of this name. Choose another.',
  );

const tableSchema = pathOr(
  z.strictObject({
    ...fileOptions,
    key: name.optional().describe("The column that is each row's id, if not one named id."),
  }),
) satisfies z.ZodType<TableSettings>;

export const tablesSchema = z
  .record(tableName, tableSchema)
  .refine(
    (tables) =>
      new Set(Object.keys(tables).map((table) => table.toLowerCase())).size ===
      Object.keys(tables).length,
    'Two tables have the same name but for its case. Rename one.',
  )
  .default({});

/** What the schema cannot see: whether the defaults name things that the project has. */
export function defaultsIssues(settings: RecordSettings): SchemaIssue[] {
  return (['conductor', 'construction'] as const).flatMap((key) => {
    const message = describeUnknownName(key, settings.network?.defaults[key], settings);
    return message ? [{ path: ['network', 'defaults', key], message }] : [];
  });
}
