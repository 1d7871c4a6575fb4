import { messageOf, WayleaveError } from '../../errors.ts';
import { andThen, attempt } from '../../formula/maybe.ts';
import type { Maybe } from '../../formula/maybe.ts';
import { isTruthy } from '../../formula/values/truth.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Cell } from '../../network/tables/table.ts';
import type { MappedStep } from '../definition/steps.ts';
import type { StepContext } from '../steps/context.ts';
import type { MappedField } from './columns.ts';
import type { Formulas, RowFormula, RowScope } from './formulas.ts';
import { openLookup } from './lookups.ts';

export type FromRow<Out> = (scope: RowScope) => Maybe<Out>;

/** A field's column or formula, then its transform, its look-up and its default, then `finish`. */
export async function fieldValues<Out>(
  context: StepContext,
  formulas: Formulas,
  { name, at, mapping }: MappedField,
  ends: { label: string; read: (cell: Cell) => Maybe<Value>; finish: (value: Value) => Maybe<Out> },
): Promise<FromRow<Out>> {
  const stages: RowFormula[] = [mapping.formula, mapping.transform].flatMap((source) =>
    source === undefined ? [] : [formulas.prepare(source, name)],
  );
  if (mapping.lookup) {
    const lookUp = await openLookup(context, name, mapping.lookup);
    stages.push((_, value) => lookUp(value));
  }
  if (mapping.default !== undefined) {
    const fallback = formulas.prepare(mapping.default, name);
    stages.push((scope, value) => (value === null || value === '' ? fallback(scope, null) : value));
  }
  return labelled(ends.label, (scope) => {
    let value = at === undefined ? null : ends.read(scope.row.cells[at] ?? null);
    for (const next of stages) value = andThen(value, (given) => next(scope, given));
    return andThen(value, ends.finish);
  });
}

/** Whether the step's `where` lets a row through. */
export function rowFilter({ step }: StepContext<MappedStep>, formulas: Formulas): FromRow<boolean> {
  if (step.where === undefined) return () => true;
  const where = formulas.prepare(step.where, 'where');
  return labelled('where', (scope) => andThen(where(scope, null), isTruthy));
}

/** Why a row is rejected. Any other error fails the step. */
export function reasonOf(error: unknown): string {
  if (error instanceof WayleaveError) return error.message;
  throw error;
}

function labelled<Out>(label: string, work: FromRow<Out>): FromRow<Out> {
  const withLabel = (error: unknown) => {
    if (!(error instanceof WayleaveError)) throw error;
    throw new WayleaveError(`${label}: ${messageOf(error)}`);
  };
  return (scope) => attempt(() => work(scope), withLabel);
}
