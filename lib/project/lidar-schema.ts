import { z } from 'zod';
import { combinedBy, type Datasets, supersededBy } from '../lidar/datasets.ts';
import {
  type ClassMapping,
  DEFAULT_CLASSES,
  describeUnknownType,
  findPointType,
  type PointType,
} from '../lidar/point-types.ts';
import { didYouMean } from '../suggest.ts';

const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z
    .union([item, z.array(item)])
    .transform((given) => [given].flat() as z.output<Item>[])
    .default([]);

/** YAML reads a dataset that is named for its year as a number. */
const datasetName = z.union([z.string(), z.number()]).transform(String);

const classesSchema = z
  .record(z.string(), z.union([z.number(), z.string(), z.array(z.number())]))
  .transform(readClasses)
  .default({});

const datasetSchema = z.strictObject({
  files: oneOrMore(z.string().min(1, 'Expected a path, a glob or an address.')).describe(
    'Paths, globs, s3:// globs or https:// addresses of LAS, LAZ or COPC tiles.',
  ),
  date: z.iso
    .date('Expected a date such as 2024-06-30.')
    .optional()
    .describe('The day of the survey.'),
  crs: z
    .union([z.string(), z.int()])
    .transform((crs) => (typeof crs === 'number' ? `EPSG:${crs}` : crs))
    .optional()
    .describe('The CRS of tiles that declare none.'),
  classes: classesSchema.describe('Class codes by point type, such as veg: [3, 4, 5].'),
  combines: oneOrMore(datasetName).describe('Datasets that this name stands for together.'),
  supersedes: oneOrMore(datasetName).describe('Datasets to hide wherever this one has coverage.'),
  absent: oneOrMore(z.string())
    .transform((names, context) =>
      names.flatMap((name) => {
        const type = findPointType(name);
        if (!type) context.addIssue({ code: 'custom', message: describeUnknownType(name) });
        return type ?? [];
      }),
    )
    .describe('Point types of which there truly are none in the surveyed area.'),
});

export const lidarSchema = z
  .record(z.string(), datasetSchema)
  .superRefine(checkLinks, { when: ({ issues }) => issues.length === 0 })
  .default({});

/** Takes `veg: [3, 4]`, which replaces a type's codes, and `20: veg`, which adds one to them. */
function readClasses(
  given: Record<string, number | string | number[]>,
  context: z.RefinementCtx,
): ClassMapping {
  const owners = new Map<number, PointType>();
  const replaced = new Set<PointType>();
  for (const [key, value] of Object.entries(given)) {
    const refuse = (message: string) => context.addIssue({ code: 'custom', path: [key], message });
    const byCode = /^\d+$/.test(key);
    const name = byCode ? String(value) : key;
    const type = findPointType(name);
    if (!type) {
      refuse(describeUnknownType(name));
      continue;
    }
    if (!byCode) replaced.add(type);
    for (const code of byCode ? [Number(key)] : [value].flat()) {
      if (typeof code !== 'number' || !Number.isInteger(code) || code < 0 || code > 255) {
        refuse('Expected a class code from 0 to 255, or a list of them such as [3, 4, 5].');
      } else if ((owners.get(code) ?? type) !== type) {
        refuse(`Class ${code} is already ${owners.get(code)}. A class has one type.`);
      } else owners.set(code, type);
    }
  }
  const classes: ClassMapping = {};
  for (const type of new Set([...replaced, ...owners.values()])) {
    const kept = replaced.has(type) ? [] : (DEFAULT_CLASSES[type] ?? []);
    classes[type] = [
      ...kept.filter((code) => !owners.has(code)),
      ...[...owners.keys()].filter((code) => owners.get(code) === type),
    ].sort((a, b) => a - b);
  }
  return classes;
}

function checkLinks(datasets: Datasets, context: z.RefinementCtx): void {
  const names = Object.keys(datasets);
  for (const [name, dataset] of Object.entries(datasets)) {
    const refuse = (key: string[], message: string) =>
      context.addIssue({ code: 'custom', path: [name, ...key], message });
    for (const key of ['combines', 'supersedes'] as const) {
      for (const other of dataset[key].filter((other) => !names.includes(other))) {
        refuse([key], `There is no dataset "${other}".${didYouMean(other, names)}`);
      }
    }
    if (combinedBy(datasets, name).has(name)) {
      refuse(['combines'], 'This leads back to the dataset itself.');
    } else if (supersededBy(datasets, name).has(name)) {
      refuse(['supersedes'], 'The dataset would hide itself. Only the newer supersedes the older.');
    }
    if (dataset.files.length > 0) continue;
    if (dataset.combines.length === 0) refuse([], 'Give the dataset its `files`, or `combines`.');
    else if (dataset.crs || dataset.absent.length + Object.keys(dataset.classes).length > 0) {
      refuse([], 'Put `crs`, `classes` and `absent` on the datasets that hold the files.');
    }
  }
}
