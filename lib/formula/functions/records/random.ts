import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { checkTextLength } from '../../limits.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { eitherOf, itemOf, T, type Type } from '../../types.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { Lenient } from '../lenient.ts';

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz0123456789';

const CANDIDATES = {
  type: P.any,
  variadic: true,
  nulls: 'accept',
  about: 'The values to pick from, or one list of them.',
} as const;

export const randomFunctions = family('Random values', [
  defineFunction({
    name: 'random_boolean',
    summary: 'True or false, at even odds.',
    parameters: {},
    returns: T.boolean,
    effects: ['random'],
    examples: [{ formula: 'random_boolean()' }],
    run: (_, context) => context.random() < 0.5,
  }),
  defineFunction({
    name: 'random_integer',
    summary: 'A whole number between two others, both included.',
    parameters: {
      least: { type: Lenient.integer, about: 'The smallest result.' },
      most: { type: Lenient.integer, about: 'The largest result.' },
    },
    returns: T.number,
    effects: ['random'],
    examples: [{ formula: 'between(random_integer(1, 6), 1, 6)', result: 'true' }],
    run({ least, most }, context) {
      if (least > most) throw new FormulaError(`The least, ${least}, is above the most, ${most}.`);
      return least + Math.floor(context.random() * (most - least + 1));
    },
  }),
  defineFunction({
    name: 'random_value',
    summary: 'One of some values, or null if there are none.',
    parameters: { values: CANDIDATES },
    returns: ({ values }) => pickedType(values),
    effects: ['random'],
    examples: [{ formula: 'random_value("north crew", "south crew")' }],
    run: ({ values }, context) => pick(values, context),
  }),
  defineFunction({
    name: 'random_null',
    summary: 'Null half of the time, and otherwise one of some values.',
    parameters: { values: CANDIDATES },
    returns: ({ values }) => pickedType(values),
    effects: ['random'],
    examples: [{ formula: 'random_null("audit")' }],
    run: ({ values }, context) => (context.random() < 0.5 ? null : pick(values, context)),
  }),
  defineFunction({
    name: 'random_string',
    summary:
      'Random lower-case letters and digits. They follow from the run, so they are no secret.',
    parameters: { length: { type: Lenient.integer, default: 100, about: 'How many characters.' } },
    returns: T.text,
    effects: ['random'],
    examples: [{ formula: 'length(random_string(8))', result: '8' }],
    run({ length }, context) {
      checkTextLength(length);
      context.spend(Math.max(0, length));
      return Array.from(
        { length },
        () => ALPHABET[Math.floor(context.random() * ALPHABET.length)],
      ).join('');
    },
  }),
]);

function pick(values: List, context: Context): Value {
  const candidates = values.length === 1 && isList(values[0]) ? values[0] : values;
  return candidates[Math.floor(context.random() * candidates.length)] ?? null;
}

function pickedType(values: Type[]): Type {
  return eitherOf(values.length === 1 ? values.map((type) => itemOf(type) ?? type) : values);
}
