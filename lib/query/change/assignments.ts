import { WayleaveError } from '../../errors.ts';
import { suggestion } from '../../formula/errors.ts';
import { describeType } from '../../formula/types.ts';
import type { Type } from '../../formula/types.ts';
import { LENGTH, PLAIN } from '../../formula/units/dimension.ts';
import { numeric } from '../../formula/units/quantity.ts';
import { Timestamp } from '../../formula/values/timestamp.ts';
import { typeOf } from '../../formula/values/type-of.ts';
import type { Value } from '../../formula/values/value.ts';
import type { StoredValue } from '../../network/records.ts';
import { toStoredValue } from '../../network/values.ts';
import { quote } from '../../wording.ts';
import type { Row } from '../row.ts';
import { fieldNamed } from '../sources/source.ts';
import type { Field } from '../sources/source.ts';
import { mistake } from '../statement-error.ts';
import { isTerm } from '../syntax/tree.ts';
import type { Assignment, Literal, Path } from '../syntax/tree.ts';
import { numberOf, periodAt, valueBeside, withDateWords } from '../terms/literals.ts';
import type { Operand, RowTerms } from '../terms/operand.ts';
import { plainOf, plainType } from '../terms/scalars.ts';

/** One `field = value` of an UPDATE, checked. */
export interface Setting {
  field: string;
  readsLidar?: boolean;
  /** Undefined clears the field. */
  valueOn(row: Row): Promise<StoredValue | undefined>;
}

export async function bindAssignments(
  assignments: readonly Assignment[],
  terms: RowTerms,
): Promise<Setting[]> {
  const { db, now } = terms.execution;
  const inMetres = db.project.crs.metresPerUnit === 1 && db.project.crs.metresPerVerticalUnit === 1;
  const settings: Setting[] = [];
  for (const assignment of assignments) {
    const field = await targetOf(assignment.field, terms);
    if (settings.some((other) => other.field === field.name)) {
      throw mistake(assignment.field, `${field.name} is set twice.`);
    }
    const given = withDateWords(assignment.value, terms);
    let source: Omit<Operand, 'name'>;
    if (isTerm(given)) {
      source = await (given.kind === 'formula' ? terms.formula(given, field) : terms.bind(given));
    } else {
      const value = literalFor(given, field, now);
      source = { type: typeOf(value), read: () => value };
    }
    const fault = misfit(field, plainType(source.type), inMetres);
    if (fault) throw mistake(given, fault);
    settings.push({
      field: field.name,
      readsLidar: source.readsLidar,
      async valueOn(row) {
        const value = await plainOf(await source.read(row));
        const problem = misfit(field, typeOf(value), inMetres);
        if (problem) throw new WayleaveError(problem);
        const { type } = field;
        const isBare = typeof value === 'number' && type.kind === 'number';
        return toStoredValue(isBare ? numeric(value, type.dimension) : value);
      },
    });
  }
  return settings;
}

async function targetOf(path: Path, { rows, execution }: RowTerms): Promise<Field> {
  const { text } = path.names[0]!;
  if (path.names.length > 1) throw mistake(path, 'Only the fields of the row itself can be set.');
  const field = fieldNamed(rows, text);
  const identity = rows.name === 'Wires' ? ['id', 'span', 'name'] : ['id'];
  if (field && identity.includes(field.name)) {
    throw mistake(path, `${field.name} identifies the row, and cannot be changed.`);
  }
  if (field?.stored) return field;
  const known = await execution.formulas.namesOf(rows);
  if (known.some((name) => name.toLowerCase() === text.toLowerCase())) {
    throw mistake(path, `${text} is worked out, and cannot be set.`);
  }
  const names = rows.fields.flatMap(({ name, stored }) => (stored ? name : []));
  const hint =
    suggestion(text, names) || ' To add a field, give its file or a dataload the column.';
  throw mistake(path, `Unknown field ${quote(text)} of ${rows.name}.${hint}`);
}

function literalFor(literal: Literal, field: Field, now: number): Value {
  const isAmount = literal.kind === 'number' && !/^0\d/.test(literal.text);
  if (isAmount && takesAnything(field)) return numberOf(literal);
  if (literal.kind !== 'date') return valueBeside(literal, field);
  const { start, end } = periodAt(literal, now);
  const time = new Timestamp(start);
  if (end - start === 1) return time;
  if (end - start === 86_400_000) return time.toString().slice(0, 10);
  throw mistake(literal, 'This is a stretch of days, and a field holds one date.');
}

/** A column that is empty throughout is read as text, and its first values may be of any type. */
const takesAnything = ({ type, stored }: Field) =>
  type.kind === 'any' || (type.kind === 'text' && !stored?.builtIn);

/** Why a field cannot hold values of a type, if it cannot. */
function misfit(field: Field, given: Type, inMetres: boolean): string | undefined {
  const { name, type } = field;
  if (given.kind === 'any' || given.kind === 'null') return undefined;
  if (!['text', 'number', 'boolean', 'timestamp'].includes(given.kind)) {
    return `A field cannot hold ${describeType(given)}.`;
  }
  if (takesAnything(field)) return undefined;
  const fault = `${name} must be ${describeType(type)}, not ${describeType(given)}.`;
  if (given.kind !== 'number') return given.kind === type.kind ? undefined : fault;
  if (type.kind !== 'number') {
    return type.kind === 'text' && given.dimension === PLAIN ? undefined : fault;
  }
  if (given.dimension === type.dimension) return undefined;
  if (given.dimension !== PLAIN) return fault;
  // A bare 11 for a voltage would be stored as 11 V, and then pass every rule.
  const isClear = inMetres && type.dimension === LENGTH && field.stored?.builtIn;
  const isZero = given.constant === 0 && type.absolute !== true;
  return isClear || isZero ? undefined : `${fault} Give the number a unit.`;
}
