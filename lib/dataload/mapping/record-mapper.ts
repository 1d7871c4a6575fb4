import { WayleaveError } from '../../errors.ts';
import type { Value } from '../../formula/values/value.ts';
import { LATITUDES, LONGITUDES } from '../../network/built-in-fields.ts';
import { builtInFields, storedValue, withValue } from '../../network/fields.ts';
import { Findings } from '../../network/reading/findings.ts';
import { squeeze } from '../../network/reading/headers.ts';
import { partsOf, placementOf } from '../../network/reading/placement.ts';
import type { Placement } from '../../network/reading/placement.ts';
import { STRINGING, wireId } from '../../network/records.ts';
import type { DataRecord } from '../../network/records.ts';
import { toFormulaValue } from '../../network/values.ts';
import type { WriteStep } from '../definition/steps.ts';
import type { Layout, SourceRow } from '../sources/source.ts';
import type { StepContext } from '../steps/context.ts';
import { fieldTypes } from './field-types.ts';
import { fieldValues, reasonOf, rowFilter } from './field-values.ts';
import type { FromRow } from './field-values.ts';
import { Formulas } from './formulas.ts';
import type { RowScope } from './formulas.ts';
import { targetReader } from './target-readers.ts';
import type { FieldValue } from './target-readers.ts';
import { isCoordinate, targetsOf } from './targets.ts';
import type { Target, Targets } from './targets.ts';

/** Turns the rows of a step's input into records. A row that cannot be one is a WayleaveError. */
export interface RecordMapper {
  formulas: Formulas;
  /** The fields that it sets. */
  fields: string[];
  idOf(row: SourceRow): Promise<string>;
  scopeOf(row: SourceRow, old: DataRecord | undefined): RowScope;
  isWanted: FromRow<boolean>;
  /** `base` with the row's values. */
  fill(scope: RowScope, base: DataRecord): Promise<DataRecord>;
}

export async function recordMapper(
  context: StepContext<WriteStep>,
  type: string,
  layout: Layout,
): Promise<RecordMapper> {
  const { step } = context;
  const targets = targetsOf(context, type, layout);
  const formulas = await Formulas.open(context, layout);
  const placement = await placementFor(context, layout, targets);
  const types = await fieldTypes(context, type, layout, targets.fields);
  const around = { layout, types, systems: placement.systems, session: formulas.session };
  const prepare = async (all: Target[]) => {
    const readers: [name: string, valueOf: FromRow<FieldValue>][] = [];
    for (const target of all) {
      const ends = { label: target.column.header, ...targetReader(target, around) };
      const known = types.find(({ name }) => name.toLowerCase() === target.name.toLowerCase());
      const name = target.builtIn ? target.name : (known?.name ?? target.name);
      readers.push([name, await fieldValues(context, formulas, target, ends)]);
    }
    return readers;
  };
  const [keys, fields] = [await prepare(targets.keys), await prepare(targets.fields)];
  const names = [...builtInFields(type), ...types, ...targets.fields].map(({ name }) => name);
  const clears = 'empty_cells' in step && step.empty_cells === 'clear';

  return {
    formulas,
    fields: fields.map(([name]) => name),
    isWanted: rowFilter(context, formulas),
    async idOf(row) {
      const parts: string[] = [];
      for (const [name, value] of await valuesOf(keys, { row })) {
        if (typeof value !== 'string') throw new WayleaveError(`${name} is empty.`);
        parts.push(value);
      }
      return type === 'Wires' && parts.length > 1 ? wireId(parts[0]!, parts[1]!) : parts.join('-');
    },
    scopeOf(row, old) {
      const entryOf = (name: string): [string, Value] => [
        name,
        toFormulaValue(storedValue(type, old!, name)),
      ];
      return { row, old: old && (() => new Map(names.map(entryOf))) };
    },
    async fill(scope, base) {
      const values = await valuesOf(fields, scope);
      if (type === 'Poles') place(values, placement, targets.usesPoints ? scope.row : undefined);
      else if (type === 'Spans' || type === 'Wires') refuseRivals(values);
      let record = base;
      for (const [name, value] of values) {
        if (value !== undefined || clears) record = withValue(type, record, name, value);
      }
      for (const end of type === 'Wires' ? ['1', '2'] : []) {
        // A stored z would win over the new height.
        if (values.get(`height${end}`) === undefined || values.get(`z${end}`) !== undefined)
          continue;
        record = withValue(type, record, `z${end}`, undefined);
      }
      if (record.id === base.id) return record;
      throw new WayleaveError("A wire's span and name are its id, and cannot be changed.");
    },
  };
}

/** Every fault of a row is told at once, so that one correction is enough. */
async function valuesOf(readers: [string, FromRow<FieldValue>][], scope: RowScope) {
  const values = new Map<string, FieldValue>();
  const reasons: string[] = [];
  for (const [name, valueOf] of readers) {
    try {
      const value = valueOf(scope);
      values.set(name, value instanceof Promise ? await value : value);
    } catch (error) {
      reasons.push(reasonOf(error));
    }
  }
  if (reasons.length > 0) throw new WayleaveError([...new Set(reasons)].join(' '));
  return values;
}

function refuseRivals(values: Map<string, FieldValue>): void {
  const given = STRINGING.filter((name) => values.get(name) !== undefined);
  if (given.length < 2) return;
  throw new WayleaveError(
    `It has both ${given.join(' and ')}, and each fixes the other. Keep one.`,
  );
}

function place(values: Map<string, FieldValue>, placement: Placement, row?: SourceRow): void {
  const position = [values.get('x'), values.get('y')];
  if (row ? !row.geometry : position.every((part) => part === undefined)) return;
  if (!row && position.includes(undefined)) throw new WayleaveError('It has only one of x and y.');
  const points = row ? partsOf(row.geometry, 'Point') : [position];
  if (points.length !== 1) {
    throw new WayleaveError(`A pole needs one point, and this has ${points.length}.`);
  }
  const placed = placement.place(points[0]);
  if ('fault' in placed) throw new WayleaveError(placed.fault);
  values.set('x', placed.x).set('y', placed.y);
}

async function placementFor(context: StepContext<WriteStep>, layout: Layout, targets: Targets) {
  const isNamed = (axis: string, names: string[]) =>
    targets.fields.some(
      ({ name, column }) =>
        name === axis && names.some((one) => squeeze(column.header).startsWith(one)),
    );
  const inDegrees = isNamed('x', LONGITUDES) && isNamed('y', LATITUDES);
  const findings = new Findings();
  const placement = await placementOf(
    { path: layout.label, table: layout },
    { stated: context.step.from.crs, inDegrees, project: context.project.crs },
    findings,
  );
  if (!layout.units && (targets.usesPoints || targets.fields.some(isCoordinate))) {
    for (const { file, message } of findings.warnings) context.warn(`${file}: ${message}`);
  }
  return placement;
}
