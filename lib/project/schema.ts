import { z } from 'zod';
import { lidarSchema } from './lidar-schema.ts';
import { networkSchema, tablesSchema } from './network-schema.ts';
import { notifySchema } from './notify-schema.ts';
import { formulaSchema, reportsSchema } from './report-schema.ts';
import { secretSchema } from './secret-schema.ts';
import { conductorsSchema, constructionsSchema, environmentsSchema } from './weather-schema.ts';

const name = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_]*$/u, 'Use letters, digits and _, and start with a letter.');

const fieldsOfType = z.record(name, formulaSchema).default({});

const fieldsSchema = z.strictObject({
  Model: fieldsOfType,
  Poles: fieldsOfType,
  Spans: fieldsOfType,
  StrainSections: fieldsOfType,
  Wires: fieldsOfType,
  Sites: fieldsOfType,
});

const serviceSchema = z.strictObject({ url: z.string(), credential: secretSchema.optional() });

const visibilitySchema = z.strictObject({
  label: z.string().describe('The label of a selection, exactly as its formula gives it.'),
  color: z.string().optional().describe("A CSS colour. Without it, the view's own colouring."),
  hidden: z.boolean().default(false),
  order: z.number().optional().describe('Where selections overlap, the smaller number wins.'),
});

export const projectSchema = z.strictObject({
  name: z.union([z.string(), z.number()]).transform(String).optional(),
  crs: z
    .union([z.string(), z.int()])
    .transform(String)
    .describe('A projected CRS in metres or feet, such as EPSG:28992.'),
  dialect: z
    .enum(['network', 'records'])
    .default('network')
    .describe('The order of the arguments of `contains`.'),
  network: networkSchema.optional(),
  lidar: lidarSchema,
  conductors: conductorsSchema,
  constructions: constructionsSchema,
  environments: environmentsSchema,
  params: z.record(name, z.unknown()).default({}).describe('Values for `$params.name`.'),
  tables: tablesSchema,
  data_files: z
    .union([z.array(z.string()), z.record(z.string(), z.string())])
    .default([])
    .describe('Files for `load_bodies`: a list of paths, or paths by name.'),
  services: z.record(z.string(), serviceSchema).default({}),
  fields: fieldsSchema.prefault({}).describe('Formulas by object type.'),
  reports: reportsSchema,
  visibility: z.array(visibilitySchema).default([]).describe('How the viewer shows selections.'),
  dataloads: z
    .array(z.string().transform((path) => path.replaceAll('\\', '/')))
    .default([])
    .describe('Dataload files to publish, which a schedule or an upload can then start.'),
  notify: notifySchema.optional().describe('Who is told when a run or a dataload ends.'),
});

export type ProjectSettings = z.output<typeof projectSchema>;
