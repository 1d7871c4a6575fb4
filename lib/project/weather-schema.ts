import { z } from 'zod';
import { ELASTIC_KEYS } from '../network/weather/change-of-state.ts';
import { NO_REFERENCE } from '../network/weather/environments.ts';
import { describeUnknown, entryOf } from '../network/weather/named.ts';
import type { StringingRule, WeatherSettings } from '../network/weather/settings.ts';
import { givesShape, SHAPE_KEYS } from '../network/weather/stringing.ts';
import { quantity } from './quantity-schema.ts';
import type { SchemaIssue } from './schema-issues.ts';

const positive = (unit: string) => quantity(unit).refine((x) => x > 0, 'It must be above zero.');
const notNegative = (unit: string) =>
  quantity(unit).refine((x) => x >= 0, 'It cannot be negative.');

const conductorSchema = z.strictObject({
  mass: positive('kg/m').describe('For each unit of length, such as 1.628kg/m.'),
  diameter: positive('m').optional().describe('Needed for wind and ice.'),
  area: positive('m2').optional().describe('Of the metal in its cross-section.'),
  modulus: positive('Pa').optional().describe('The modulus of elasticity, such as 69.6GPa.'),
  expansion: z
    .number()
    .min(0, 'It cannot be negative.')
    .max(1e-3, 'Expected a share of the length for each °C, such as 18.8e-6.')
    .optional()
    .describe('The coefficient of thermal expansion, for each °C.'),
});

const shape = {
  sag: notNegative('m').optional().describe("From the chord's midpoint."),
  at_span: positive('m')
    .optional()
    .describe('The span length at which the sag holds. Others get the same tension.'),
  sag_ratio: z
    .number()
    .min(0, 'It cannot be negative.')
    .max(1, 'Expected a share of the span, such as 0.02 for 2%.')
    .optional()
    .describe("The sag as a share of the span's length."),
  tension: positive('N').optional().describe('Horizontal tension.'),
  catenary_constant: positive('m').optional().describe('Horizontal tension over load per metre.'),
};

const conductorName = z.string().optional().describe('One of the names under "conductors".');

const attachmentSchema = z
  .strictObject({
    offset: quantity('m').describe('To the right, looking from the first pole to the second.'),
    height: notNegative('m').optional().describe("Above the pole's ground."),
    drop: quantity('m').optional().describe("Below the pole's top; negative is above it."),
    conductor: conductorName,
    ...shape,
  })
  .refine(({ height, drop }) => (height === undefined) !== (drop === undefined), {
    error: 'Give the wire either a height (above the ground) or a drop (below the top).',
  })
  .superRefine(checkReusableShape);

const constructionSchema = z
  .strictObject({
    conductor: conductorName,
    ...shape,
    wires: z
      .record(z.string(), attachmentSchema)
      .refine((wires) => Object.keys(wires).length > 0, 'Give it at least one wire.')
      .describe('Where each wire is fixed, by its name.'),
  })
  .superRefine(checkReusableShape);

const statedWireSchema = z
  .strictObject(shape)
  .refine(givesShape, `Give the wire one of: ${SHAPE_KEYS.join(', ')}.`)
  .superRefine(checkShape);

const environmentSchema = z
  .strictObject({
    reference: z.boolean().optional().describe("The network's sags and tensions hold in this one."),
    temperature: quantity('°C')
      .refine((celsius) => celsius > -273.15, 'It must be above absolute zero.')
      .optional()
      .describe('Of the conductor, which may be far hotter than the air.'),
    wind_pressure: notNegative('Pa').optional().describe('Level, and square to every span.'),
    ice: notNegative('m').optional().describe('Its thickness, all round the wire.'),
    ice_density: positive('kg/m3')
      .optional()
      .describe('That of glaze ice, 918kg/m3, unless given.'),
    ...shape,
    wires: z
      .record(z.string(), statedWireSchema)
      .optional()
      .describe('Shapes that replace the change of state, by wire name.'),
  })
  .superRefine(checkShape);

export const conductorsSchema = z
  .record(z.string(), conductorSchema)
  .default({})
  .describe('Types of wire, by name.');

export const constructionsSchema = z
  .record(z.string(), constructionSchema)
  .default({})
  .describe('Layouts of wires on a pole, for spans without rows in the wires table.');

export const environmentsSchema = z
  .record(z.string(), environmentSchema)
  .default({})
  .describe('Weather cases, by name. One of them is the reference.');

/** The mistakes that show only when the three keys are read together. */
export function weatherIssues(settings: WeatherSettings): SchemaIssue[] {
  return [
    ...referenceIssues(settings),
    ...unknownConductors(settings),
    ...missingProperties(settings),
  ];
}

function checkShape(rule: StringingRule, context: z.RefinementCtx): void {
  const given = SHAPE_KEYS.filter((key) => rule[key] !== undefined);
  if (given.length > 1) {
    const message = `Give only one of ${given.join(' and ')}: each of them fixes the other.`;
    context.addIssue({ code: 'custom', path: [given[1]!], message });
  }
  if (rule.at_span !== undefined && rule.sag === undefined) {
    const message = 'This is the span length for a "sag". Add one, or remove this.';
    context.addIssue({ code: 'custom', path: ['at_span'], message });
  }
}

function checkReusableShape(rule: StringingRule, context: z.RefinementCtx): void {
  checkShape(rule, context);
  if (rule.sag !== undefined && rule.at_span === undefined) {
    const message =
      'One sag cannot suit spans of every length. Add "at_span", the length at which it holds, ' +
      'or give a sag_ratio, tension or catenary_constant.';
    context.addIssue({ code: 'custom', path: ['sag'], message });
  }
}

function referenceIssues({ environments }: WeatherSettings): SchemaIssue[] {
  const all = Object.entries(environments);
  const [first, ...others] = all.filter(([, { reference }]) => reference);
  if (!first) return all.length > 0 ? [{ path: ['environments'], message: NO_REFERENCE }] : [];
  const issues = others.map(([name]) => ({
    path: ['environments', name, 'reference'],
    message: `"${first[0]}" is the reference already, and there can be only one.`,
  }));
  if (givesShape(first[1]) || first[1].wires) {
    const message = 'Shapes in the reference come from the wires table or a construction.';
    issues.push({ path: ['environments', first[0]], message: `${message} Move this one there.` });
  }
  return issues;
}

function unknownConductors({ conductors, constructions }: WeatherSettings): SchemaIssue[] {
  const check = (name: string | undefined, ...path: string[]): SchemaIssue[] => {
    if (name === undefined || entryOf(conductors, name)) return [];
    const message = describeUnknown(conductors, name, 'conductor');
    return [{ path: ['constructions', ...path, 'conductor'], message }];
  };
  return Object.entries(constructions).flatMap(([name, { conductor, wires }]) => [
    ...check(conductor, name),
    ...Object.entries(wires).flatMap(([wire, end]) => check(end.conductor, name, 'wires', wire)),
  ]);
}

function missingProperties({ conductors, environments }: WeatherSettings): SchemaIssue[] {
  const all = Object.entries(environments);
  const changed = all.filter(([, each]) => !each.reference && !givesShape(each) && !each.wires);
  const loaded = all.find(([, { ice, wind_pressure }]) => ice || wind_pressure);
  const needs = [
    ...(loaded ? [{ key: 'diameter', by: loaded[0] } as const] : []),
    ...changed.slice(0, 1).flatMap(([by]) => ELASTIC_KEYS.map((key) => ({ key, by }))),
  ];
  const properties = Object.entries(conductors).flatMap(([name, conductor]) =>
    needs
      .filter(({ key }) => conductor[key] === undefined)
      .map(({ key, by }) => ({
        path: ['conductors', name],
        message: `The environment "${by}" needs this conductor's "${key}". Add it.`,
      })),
  );
  const reference = changed.length > 0 ? all.filter(([, each]) => each.reference) : [];
  const temperatures = [...reference, ...changed]
    .filter(([, { temperature }]) => temperature === undefined)
    .map(([name]) => ({
      path: ['environments', name],
      message: 'A change of state needs its "temperature". Add it.',
    }));
  return [...properties, ...temperatures];
}
