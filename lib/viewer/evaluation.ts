import { FormulaError } from '../formula/errors.ts';
import { Trace } from '../formula/evaluate/context.ts';
import { signatureOf } from '../formula/registry/describe.ts';
import type { Type } from '../formula/types.ts';
import { HostValue } from '../formula/values/host.ts';
import type { HostType } from '../formula/values/host.ts';
import { toText } from '../formula/values/text.ts';
import { isList, isRecord } from '../formula/values/value.ts';
import type { Value } from '../formula/values/value.ts';
import { coverageOf } from '../lidar/cloud/coverage.ts';
import { footprintOf } from '../pipeline/evaluate/row-geometry.ts';
import type { OpenSnapshot, Scope } from '../pipeline/snapshot/open-snapshot.ts';
import { registry } from '../project/registry.ts';
import { ModelValue, modelType } from '../spatial/objects/model.ts';
import { SelectionValue } from '../spatial/points/selection-value.ts';
import { plural } from '../wording.ts';
import type { Evaluated, Vocabulary, Word } from './api.ts';
import { Sketch } from './drawing.ts';
import { describeFault, isFaultOfData, noting } from './faults.ts';
import { levelOfRow } from './levels.ts';
import type { ShownReport } from './shown-report.ts';

const CHARACTERS_SHOWN = 2000;

/** On a row's object, or without one on the Model. */
export async function evaluateOn(
  shown: ShownReport,
  id: string | undefined,
  formula: string,
): Promise<Evaluated> {
  // Its own scope, since a scope gives each warning only once.
  const scope = shown.open.scope();
  const { world, session, warnings } = scope;
  const row = id === undefined ? undefined : await shown.row(id);
  const trace = new Trace();
  try {
    const subject = row && (await shown.subject(row.id, scope));
    const self = subject ? subject.self : new ModelValue(world);
    const value = await session.evaluate(formula, { self, trace });
    const text = value === null ? 'null' : toText(await withCounts(value));
    const sketch = new Sketch(async () => (row ? levelOfRow(world, row) : 0));
    const drawing = await noting(warnings, () => sketch.add(value).then(() => sketch.drawing));
    if (subject && trace.effects.has('lidar')) {
      const footprint = await footprintOf(subject.origin);
      const coverage = await noting(warnings, () => coverageOf(world.cloud, footprint));
      if ((coverage ?? 0) < 1) warnings.add(`${id} lacks full LiDAR, so this may miss points.`);
    }
    return {
      text: text.length > CHARACTERS_SHOWN ? `${text.slice(0, CHARACTERS_SHOWN)}…` : text,
      drawing,
      warnings: [...new Set([...trace.warnings, ...warnings])],
    };
  } catch (error) {
    if (!isFaultOfData(error)) throw error;
    const span = error instanceof FormulaError ? error.span : undefined;
    return { warnings: [], error: { message: describeFault(error), ...span } };
  }
}

async function withCounts(value: Value): Promise<Value> {
  if (isList(value)) return Promise.all(value.map(withCounts));
  if (!(value instanceof SelectionValue)) return value;
  const count = await value.count();
  return `${value.label}: ${plural(count, 'point')}`;
}

export function vocabularyOf(open: OpenSnapshot): Vocabulary {
  const { dialect, fields } = open.snapshot.settings;
  const declared = registry.all();
  const types = new Set<HostType>();
  const visit = (type: Type | undefined): void => {
    if (type?.kind === 'list') visit(type.item);
    if (type?.kind !== 'host' || types.has(type)) return;
    types.add(type);
    for (const field of type.fields().values()) visit(field.type);
    visit(type.item?.());
  };
  visit(modelType);
  for (const { returns } of declared) if (typeof returns === 'object') visit(returns);
  const members = [
    ...[...types].flatMap(builtInFields),
    ...Object.values(fields).flatMap((own) => Object.entries(own).map(asWord)),
  ];
  return {
    functions: declared.map((one) => ({
      name: one.name,
      signature: signatureOf(one, dialect),
      about: one.summary,
    })),
    members: [...new Map(members.toReversed().map((word) => [word.name, word])).values()],
  };
}

/** The names that a formula can use on this value. */
export function fieldsOf(self: Value, { session }: Scope): Word[] {
  if (isRecord(self)) return [...self.keys()].map((name) => ({ name, about: '' }));
  if (!(self instanceof HostValue)) return [];
  const own = [...session.fieldsOf(self.type).values()];
  return [
    ...own.map((field) => asWord([field.name, field.formula().source])),
    ...builtInFields(self.type),
    ...[...(self.extraFieldNames?.() ?? [])].map((name) => asWord([name, 'From the network.'])),
  ];
}

const asWord = ([name, about]: [string, string]): Word => ({ name, about });

const builtInFields = (type: HostType): Word[] =>
  [...type.fields().values()].map(({ name, about }) => ({ name, about }));
