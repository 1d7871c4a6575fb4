import { WayleaveError } from '../../errors.ts';
import { inUnit, quantity } from '../../formula/units/quantity.ts';
import { STRINGING, type DataRecord, type Span } from '../records.ts';
import type { Environment } from './environments.ts';
import { entryOf, naming } from './named.ts';
import type { StringingRule } from './settings.ts';
import { givesShape } from './stringing.ts';
import type { HungWire } from './wires.ts';

/**
 * The shape that a wire is given outright in an environment, if any: by a column such as `sag_hot`
 * of its row or its span, or else by the environment, for its name or for every wire.
 */
export function statedShape(
  wire: HungWire,
  span: Span,
  environment: Environment,
): StringingRule | undefined {
  return [
    wire.row && fromColumns(wire.row, environment.name),
    fromColumns(span, environment.name),
    entryOf(environment.wires, wire.name),
    environment,
  ].find(givesShape);
}

const UNITS = { sag: 'm', tension: 'N', catenary_constant: 'm' };

/** The environment "max op" has the column `sag_max_op`, since a field's name holds no spaces. */
const wordsOf = (name: string) =>
  name
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.join('_');

function fromColumns({ fields }: DataRecord, environment: string): StringingRule {
  const stated = Object.entries(fields).flatMap(([column, value]) =>
    STRINGING.filter((key) => wordsOf(column) === wordsOf(`${key}_${environment}`)).map((key) => ({
      key,
      column,
      value,
    })),
  );
  const [first, second] = stated;
  if (!first) return {};
  if (second) throw new WayleaveError(`Give only one of "${first.column}" and "${second.column}".`);
  const { key, column, value } = first;
  return naming(`column "${column}"`, () => {
    if (typeof value !== 'object') {
      throw new WayleaveError(`Expected a number with its unit, such as 5${UNITS[key]}.`);
    }
    const amount = inUnit(quantity(value.value, value.unit), UNITS[key]);
    if (!(amount > 0)) throw new WayleaveError('It must be above zero.');
    return { [key]: amount };
  });
}
