import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { isNumeric } from '../../units/quantity.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { isBlank, Lenient, numberIn, toList } from '../lenient.ts';
import { finderIn, isAlike, order } from './likeness.ts';

const operands = (about: string) =>
  ({
    a: { type: Lenient.single, nulls: 'accept', about },
    b: { type: Lenient.single, nulls: 'accept', about: 'The value to compare it with.' },
  }) as const;

export const comparingFunctions = family('Comparing', [
  defineFunction({
    name: 'is_equal',
    summary:
      'Whether two values have the same content, apart from case. Lists and maps are compared whole.',
    parameters: {
      a: { type: P.any, optional: true, about: 'Any value.' },
      b: { type: P.any, optional: true, about: 'The value to compare it with.' },
    },
    returns: T.boolean,
    examples: [{ formula: 'is_equal(["Oak", 100cm], ["oak", 1m])', result: 'true' }],
    run: ({ a = null, b = null }) => isAlike(a, b),
  }),
  defineFunction({
    name: 'is_equal_any',
    summary: 'Whether a value is one of several, apart from case.',
    parameters: {
      value: { type: Lenient.single, nulls: 'accept', about: 'Null is never one of them.' },
      candidates: { type: P.any, about: 'A list, or one value. "11" matches 11.' },
    },
    returns: T.boolean,
    examples: [{ formula: 'is_equal_any("STEEL", ["steel", "concrete"])', result: 'true' }],
    run: ({ value, candidates }, context) =>
      !isBlank(candidates) && finderIn(toList(candidates), context)(value) !== undefined,
  }),
  defineFunction({
    name: 'compare',
    summary: '-1, 0 or 1 as one value comes before, with or after another. It ignores case.',
    parameters: operands('A number, quantity, text or timestamp. Null comes before all else.'),
    returns: T.number,
    examples: [{ formula: 'compare("ash", "Birch")', result: '-1' }],
    run: ({ a, b }) => order(a, b),
  }),
  defineFunction({
    name: 'compare_number',
    summary: '-1, 0 or 1 as one number is less than, equal to or greater than another.',
    parameters: operands('A number, a quantity or text that spells a number. A blank counts as 0.'),
    returns: T.number,
    examples: [{ formula: 'compare_number("9", "11")', result: '-1' }],
    run: ({ a, b }) => order(asNumber(a), asNumber(b)),
  }),
]);

function asNumber(value: Value): Value {
  if (isNumeric(value)) return value;
  const number = isBlank(value) ? 0 : numberIn(value);
  if (number === null) throw new FormulaError(`${quote(toText(value))} is not a number.`);
  return number;
}
