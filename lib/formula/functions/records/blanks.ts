import { RaisedError } from '../../errors.ts';
import { defineFunction, family, type Example } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { eitherOf, T } from '../../types.ts';
import { typeOf } from '../../values/type-of.ts';
import type { Value } from '../../values/value.ts';
import { isBlank, isZero, listTypeOf, toList } from '../lenient.ts';
import { defaultText } from '../text/parameters.ts';

/** A kind of emptiness. `fits` and `misses` are formulas for the examples. */
interface Condition {
  name: string;
  words: string;
  holds: (value: Value) => boolean;
  fits: string;
  misses: string;
}

const NULL: Condition = {
  name: 'null',
  words: 'null',
  holds: (value) => value === null,
  fits: 'null',
  misses: '""',
};
const BLANK: Condition = {
  name: 'blank',
  words: 'blank',
  holds: isBlank,
  fits: '" "',
  misses: '"oak"',
};
const ZERO: Condition = { name: 'zero', words: 'zero', holds: isZero, fits: '0', misses: '12' };
const [NOT_NULL, NOT_BLANK] = [not(NULL), not(BLANK)];

const VALUE = {
  type: P.any,
  optional: true,
  about: 'Blank is null, white space alone or an empty list. Zero includes text such as "0".',
} as const;

export const blankFunctions = family('Nulls, blanks and zeros', [
  ...[NULL, NOT_NULL, BLANK, NOT_BLANK, ZERO].map(test),
  substitution('blank', '', NULL),
  substitution('blank', '', ZERO),
  substitution('null', null, BLANK),
  substitution('null', null, NOT_BLANK),
  substitution('null', null, ZERO),
  substitution('zero', 0, BLANK),
  substitution('zero', 0, NULL),
  ...[NOT_NULL, NOT_BLANK].map(firstThatIs),
  firstThatIs({
    ...not(ZERO),
    words: 'neither zero nor null',
    holds: (value) => value !== null && !isZero(value),
  }),
  ...[NULL, NOT_NULL, BLANK, NOT_BLANK].map(keeping),
  defineFunction({
    name: 'error',
    summary: 'Fails with a message of your own.',
    parameters: {
      message: {
        ...defaultText('The formula called error().', 'What went wrong.'),
        broadcasts: false,
      },
    },
    returns: T.null,
    examples: [{ formula: 'if(2m < 5m, "ok", error("Too tall"))', result: '"ok"' }],
    run({ message }) {
      throw new RaisedError(message);
    },
  }),
  ...[NULL, NOT_NULL, BLANK, NOT_BLANK].map(guard),
  guard({ ...ZERO, words: 'zero or blank', holds: (value) => isZero(value) || isBlank(value) }),
]);

function not({ name, words, holds, fits, misses }: Condition): Condition {
  return {
    name: `not_${name}`,
    words: `not ${words}`,
    holds: (value) => !holds(value),
    fits: misses,
    misses: fits,
  };
}

function bothCases(
  name: string,
  { fits, misses }: Condition,
  results: [string, string],
): Example[] {
  return [
    { formula: `${name}(${fits})`, result: results[0] },
    { formula: `${name}(${misses})`, result: results[1] },
  ];
}

function test(condition: Condition) {
  const name = `is_${condition.name}`;
  return defineFunction({
    name,
    summary: `Whether a value is ${condition.words}. A list is taken as a whole.`,
    parameters: { value: VALUE },
    returns: T.boolean,
    examples: bothCases(name, condition, ['true', 'false']),
    run: ({ value = null }) => condition.holds(value),
  });
}

function substitution(substituteName: string, substitute: '' | 0 | null, condition: Condition) {
  const name = `${substituteName}_if_${condition.name}`;
  const words = substitute === '' ? 'Empty text' : substitute === 0 ? '0' : 'Null';
  return defineFunction({
    name,
    summary: `${words} if a value is ${condition.words}, and otherwise the value.`,
    parameters: { value: VALUE },
    returns: ({ value }) => eitherOf([value, typeOf(substitute)]),
    examples: bothCases(name, condition, [JSON.stringify(substitute), condition.misses]),
    run: ({ value = null }) => (condition.holds(value) ? substitute : value),
  });
}

function firstThatIs({ name, words, holds, fits, misses }: Condition) {
  return defineFunction({
    name: `first_${name}`,
    summary: `The first value that is ${words}, or null if there is none.`,
    parameters: {
      values: { type: P.any, variadic: true, about: 'The values to try. A list counts as one.' },
    },
    returns: ({ values }) => eitherOf(values),
    examples: [{ formula: `first_${name}(null, ${misses}, ${fits})`, result: fits }],
    run: ({ values }) => values.find(holds) ?? null,
  });
}

function keeping({ name, words, holds, fits, misses }: Condition) {
  return defineFunction({
    name: `filter_${name}s`,
    summary: `Keeps the items of a list that are ${words}.`,
    parameters: { list: { type: P.any, about: 'A list, or one item. Null has no items.' } },
    returns: ({ list }) => listTypeOf(list),
    examples: [{ formula: `filter_${name}s([${misses}, ${fits}])`, result: `[${fits}]` }],
    run: ({ list }) => toList(list).filter(holds),
  });
}

function guard({ name, words, holds, misses }: Condition) {
  return defineFunction({
    name: `error_if_${name}`,
    summary: `Fails with a message if a value is ${words}, and otherwise gives the value.`,
    parameters: {
      value: VALUE,
      message: { ...defaultText(`The value is ${words}.`, 'What went wrong.'), broadcasts: false },
    },
    returns: ({ value }) => eitherOf([value]),
    examples: [{ formula: `error_if_${name}(${misses}, "Check the survey")`, result: misses }],
    run({ value = null, message }) {
      if (holds(value)) throw new RaisedError(message);
      return value;
    },
  });
}
