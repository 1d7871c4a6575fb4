import { eitherOf, itemOf, T, withoutConstant, type Type } from '../types.ts';
import { TEMPERATURE } from '../units/dimension.ts';
import { numeric } from '../units/quantity.ts';
import { parseUnit } from '../units/unit.ts';
import { HostValue, type HostType } from '../values/host.ts';
import { Timestamp } from '../values/timestamp.ts';
import { typeOf } from '../values/type-of.ts';
import { isList, isRecord, Lambda, type List, type Value } from '../values/value.ts';
import { vectorOf } from '../values/vector.ts';

const MOST_TRIALS = 64;

/**
 * Finds the type of an operation's result by running it on sample values, so that the checker
 * cannot disagree with the evaluator. It throws only when every possible sample fails.
 */
export function probe(types: readonly Type[], operate: (args: List) => Value): Type {
  let trials: List[] = [[]];
  for (const type of types) {
    const samples = samplesOf(type);
    if (samples.length === 0 || trials.length * samples.length > MOST_TRIALS) return T.any;
    trials = trials.flatMap((trial) => samples.map((sample) => [...trial, sample]));
  }
  const results: Value[] = [];
  const errors: unknown[] = [];
  for (const trial of trials) {
    try {
      results.push(operate(trial));
    } catch (error) {
      errors.push(error);
    }
  }
  if (results.length === 0) return withOtherNumbers(types, operate, errors[0]);
  const isConstant = types.every((type) => type.constant !== undefined || type.kind === 'null');
  return isConstant ? constantType(results[0]!) : eitherOf(results.map(generalType));
}

export const constantType = (value: Value): Type => ({ ...typeOf(value), constant: value });

/** A fault that other numbers would not have, such as 1 / 0, may be guarded by an `if`. */
function withOtherNumbers(
  types: readonly Type[],
  operate: (args: List) => Value,
  error: unknown,
): Type {
  const isNumber = (type: Type) => type.kind === 'number' && type.constant !== undefined;
  if (!types.some(isNumber)) throw error;
  try {
    probe(
      types.map((type) => (isNumber(type) ? withoutConstant(type) : type)),
      operate,
    );
  } catch {
    throw error;
  }
  return T.any;
}

function generalType(sample: Value): Type {
  if (isList(sample)) return T.list(eitherOf(sample.map(generalType)));
  return isRecord(sample) ? T.record() : withoutConstant(typeOf(sample));
}

/** One for each thing that the type leaves open; none when too little is known. */
function samplesOf(type: Type): Value[] {
  if (type.constant !== undefined) return [type.constant];
  if (type.orList) return [];
  const item = itemOf(type);
  if (item) return samplesOf(item).map((sample) => [sample]);
  const both = <Known>(known: Known | undefined, all: Known[]) =>
    known === undefined ? all : [known];
  switch (type.kind) {
    case 'null':
      return [null];
    case 'boolean':
      return [true];
    case 'text':
      // Text may hold a date or a number, which some operations take.
      return ['2000-01-01', '1'];
    case 'timestamp':
      return [new Timestamp(0)];
    case 'number':
      return both(type.absolute, [false, true]).map((absolute) => {
        const mayBeKelvin = type.dimension === TEMPERATURE && !absolute;
        return numeric(1, type.dimension, absolute, mayBeKelvin ? parseUnit('K') : undefined);
      });
    case 'vector':
      return both(type.size, [2, 3]).flatMap((size) =>
        both(type.absolute, [false, true]).map((absolute) =>
          vectorOf([1, 2, 3].slice(0, size), type.dimension, absolute),
        ),
      );
    case 'record':
      return [new Map()];
    case 'function':
      return [new Lambda(() => null)];
    case 'host':
      return [new SampleObject(type)];
    default:
      return [];
  }
}

class SampleObject extends HostValue {
  readonly type: HostType;

  constructor(type: HostType) {
    super();
    this.type = type;
  }
}
