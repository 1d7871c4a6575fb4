import { probe } from '../check/probe.ts';
import { FormulaError } from '../errors.ts';
import type { Context } from '../evaluate/context.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { describeType, itemOf, leafOf, type Type } from '../types.ts';
import { isNotANumber, isNumeric, numeric, Quantity } from '../units/quantity.ts';
import { add, divide, subtract } from '../values/arithmetic.ts';
import { compare } from '../values/compare.ts';
import { flatten, Lambda, type List, type Value } from '../values/value.ts';
import { Vector } from '../values/vector.ts';
import { numberIn } from './lenient.ts';
import { overItems, typesOverItems, VALUES_OR_ITEMS } from './over-items.ts';

const values = { ...VALUES_OR_ITEMS, aliases: ['inputs'] } as const;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?$/i;

export const totalFunctions = family('Maths', [
  defineFunction({
    name: 'sum',
    summary:
      'The total of numbers, quantities or vectors. Text that is not a number counts as 0, as does null.',
    warning: uncountedWarning,
    examples: [{ formula: 'sum([1m, 50cm], null)', result: '1.5m' }],
    ...reducing((given) => termsOf(given).reduce((total, term) => add(total, term), 0)),
  }),
  defineFunction({
    name: 'avg',
    summary:
      'The mean, of coordinates and positions too. Text that is not a number counts as 0, as does null. ' +
      'The mean of nothing is 0.',
    warning: uncountedWarning,
    examples: [{ formula: 'avg(10°C, 68°F)', result: '15°C' }],
    ...reducing((given) => mean(termsOf(given))),
  }),
  extreme('min', 'least', 1, '2ft'),
  extreme('max', 'greatest', -1, '1m'),
]);

/** What `sum` adds: anything that is not a measure, or a number as text, is 0. */
export function termsOf(given: List): List {
  return flatten(given).map((value) => {
    if (value instanceof Lambda) throw new FormulaError('A function cannot be added up.');
    if (typeof value === 'string') return DECIMAL.test(value.trim()) ? Number(value) : 0;
    return (isNumeric(value) && !isNotANumber(value)) || value instanceof Vector ? value : 0;
  });
}

/** `sum(gaps < 4m)` looks like a count, and its 0 would pass for "clear". */
function uncountedWarning({ values: given }: { values: Type[] }): string | undefined {
  const isMapped = given.length === 2 && given[1]?.kind === 'function' && itemOf(given[0]!);
  const uncounted = (isMapped ? typesOverItems(given) : given)
    .map(leafOf)
    .find(({ kind }) => ['boolean', 'host', 'record', 'timestamp'].includes(kind));
  if (!uncounted) return undefined;
  return `This counts ${describeType(uncounted)} as 0. To count things, use len(), with filter() for a test.`;
}

function mean(terms: List): Value {
  const total = (items: List) => items.reduce((sum, term) => add(sum, term), 0);
  const base = terms.find(
    (term) => (term instanceof Quantity || term instanceof Vector) && term.absolute,
  );
  if (!base) return terms.length === 0 ? 0 : divide(total(terms), terms.length);
  // Absolute values cannot be added, but their offsets from one of them can.
  const zero = base instanceof Quantity ? numeric(0, base.dimension, true) : null;
  const offsets = terms.map((term) => subtract(term === 0 ? zero : term, base));
  return add(base, divide(total(offsets), terms.length));
}

function extreme(name: string, which: string, direction: number, result: string) {
  return defineFunction({
    name,
    summary: `The ${which} of numbers, quantities, dates or texts. Texts that all spell numbers are compared as numbers. Nulls are passed over; of nothing it is null.`,
    examples: [{ formula: `${name}([1m, null], 2ft)`, result }],
    ...reducing((given) => {
      const present = flatten(given).filter((value) => value !== null && !isNotANumber(value));
      const numbers = present.map(numberIn);
      const keys = numbers.includes(null) ? present : numbers;
      const best = keys.reduce<number>(
        (best, key, index) => (direction * compare(key, keys[best]!) < 0 ? index : best),
        0,
      );
      return present[best] ?? null;
    }),
  });
}

function reducing(reduce: (given: List) => Value) {
  return {
    parameters: { values },
    returns: (args: { values: Type[] }) => probe(typesOverItems(args.values), reduce),
    run: (args: { values: Value[] }, context: Context) => overItems(args.values, context, reduce),
  };
}
