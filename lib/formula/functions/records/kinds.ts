import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { isNotANumber, isNumeric } from '../../units/quantity.ts';
import { toText } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';
import { isZero, listTypeOf, numberIn, toList } from '../lenient.ts';

const VALUE = {
  type: P.any,
  optional: true,
  about: 'Any value. A list is taken as a whole.',
} as const;

export const kindFunctions = family('Kinds of value', [
  test('is_array', 'a list', ['[]', '"a,b"'], isList),
  test('is_number', 'a number or a quantity, and not NaN', ['5m', '"5"'], isNumber),
  test(
    'is_number_like',
    'a number, a quantity or text that spells a number',
    ['" 5e3"', '"5 poles"'],
    (value) => isNumber(value) || numberIn(value) !== null,
  ),
  test('is_nan', 'NaN itself', ['NaN', '"oak"'], isNotANumber),
  defineFunction({
    name: 'to_boolean',
    summary: 'False for false, null, NaN, zero, "false" and "no", in any case; true for all else.',
    parameters: { value: VALUE },
    returns: T.boolean,
    examples: [
      { formula: 'to_boolean(" No")', result: 'false' },
      { formula: 'to_boolean("Y")', result: 'true' },
    ],
    run({ value = null }) {
      if (typeof value === 'string' && /^(?:false|no)$/i.test(value.trim())) return false;
      return value !== null && value !== false && !isZero(value) && !isNotANumber(value);
    },
  }),
  defineFunction({
    name: 'to_string',
    summary: 'A value as text for people to read. Null and NaN give empty text.',
    parameters: { value: VALUE },
    returns: T.text,
    examples: [
      { formula: 'to_string({wires: ["A", "B"], sag: 2m})', result: '"{wires=[A, B], sag=2m}"' },
    ],
    run: ({ value = null }) => toText(value),
  }),
  defineFunction({
    name: 'to_array',
    summary: 'A list as it is, an empty list for null, and a list of one for any other value.',
    parameters: { value: VALUE },
    returns: ({ value }) => listTypeOf(value),
    examples: [{ formula: 'to_array("oak")', result: '["oak"]' }],
    run: ({ value }) => toList(value),
  }),
]);

function test(
  name: string,
  words: string,
  [fits, misses]: [string, string],
  holds: (value: Value) => boolean,
) {
  return defineFunction({
    name,
    summary: `Whether a value is ${words}.`,
    parameters: { value: VALUE },
    returns: T.boolean,
    examples: [
      { formula: `${name}(${fits})`, result: 'true' },
      { formula: `${name}(${misses})`, result: 'false' },
    ],
    run: ({ value = null }) => holds(value),
  });
}

function isNumber(value: Value): boolean {
  return isNumeric(value) && !isNotANumber(value);
}
