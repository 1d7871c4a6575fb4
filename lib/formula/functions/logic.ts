import { broadcastType } from '../check/broadcast-type.ts';
import { FormulaError } from '../errors.ts';
import { broadcast, NO_RESULTS } from '../evaluate/broadcast.ts';
import type { Context } from '../evaluate/context.ts';
import { OPERATORS } from '../evaluate/operators.ts';
import { counted } from '../evaluate/scope.ts';
import { attempt, firstInOrder, andThen, type Maybe } from '../maybe.ts';
import { defineFunction, family, type Lazy } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { probe } from '../check/probe.ts';
import { eitherOf, itemOf, leafOf, T, type Type } from '../types.ts';
import { Quantity } from '../units/quantity.ts';
import { equalOrMismatch } from '../values/compare.ts';
import { NOT_A_TEST, truthOf } from '../values/truth.ts';
import { flatten, isList, type List, type Value } from '../values/value.ts';
import { overItems, typesOverItems, VALUES_OR_ITEMS } from './over-items.ts';

const lazily = (about: string) => ({ type: P.any, lazy: true, about }) as const;
const allLazily = (about: string) => ({ ...lazily(about), variadic: true }) as const;

export const logicFunctions = family('Logic', [
  defineFunction({
    name: 'if',
    summary:
      'The value after the first test that holds, or else the last argument, or else null. ' +
      'Only what is needed is evaluated. A list of true and false gives a result for each item.',
    parameters: {
      logical_test: { ...lazily('The first test.'), aliases: ['test'] },
      value_if_true: lazily('The result when it holds.'),
      value_if_false: allLazily('More tests with their values, then the result when none holds.'),
    },
    returns: (args) => choiceType([args.logical_test, args.value_if_true, ...args.value_if_false]),
    constantTime: true,
    examples: [
      { formula: 'if(3m < 2m, "cut", 3m < 4m, "watch", "clear")', result: '"watch"' },
      { formula: 'if([1, 5] > 2, "high", "low")', result: '["low", "high"]' },
    ],
    run: (args, context) =>
      choose([args.logical_test, args.value_if_true, ...args.value_if_false], context),
  }),
  defineFunction({
    name: 'case',
    summary:
      'The result after the first candidate that equals the value, or else the last argument, or else null.',
    parameters: {
      value: { type: P.any, broadcasts: true, about: 'What to look for.' },
      cases: allLazily('Candidates with their results, then the result when none is equal.'),
    },
    returns({ value, cases }) {
      for (const [candidate] of pairsOf(cases))
        probe([value, candidate], ([a, b]) => equalOrMismatch(a!, b!));
      return eitherOf(cases.filter((_, index) => index % 2 === 1 || index === cases.length - 1));
    },
    examples: [{ formula: 'case(22kV, 11kV, 1m, 22000V, 2m, 5m)', result: '2m' }],
    run({ value, cases }, context) {
      context.spend(cases.length);
      const found = firstInOrder(pairsOf(cases), ([candidate, result]) =>
        andThen(candidate(), (each) => (equalOrMismatch(value, each) ? result() : undefined)),
      );
      return andThen(found, (result) => (result === undefined ? otherwise(cases) : result));
    },
  }),
  defineFunction({
    name: 'try',
    summary:
      'The first value that is true or not empty, or else the last. One that fails is passed over, ' +
      'unless LiDAR could not be read or a limit was reached. A quantity always counts, even 0m.',
    parameters: { value: lazily('The first choice.'), others: allLazily('The next choices.') },
    returns({ value, others }) {
      checkTests([value, ...others].slice(0, -1));
      return eitherOf([value, ...others]);
    },
    constantTime: true,
    examples: [
      { formula: 'try(null, "", "spare")', result: '"spare"' },
      { formula: 'try(1 / 0, 99)', result: '99' },
    ],
    run: ({ value, others }, context) =>
      firstOr([value, ...others], (choice) =>
        attempt(
          () =>
            andThen(choice(), (v) =>
              andThen(truthOf(v, context), (holds) =>
                holds || v instanceof Quantity ? v : undefined,
              ),
            ),
          (error) => {
            if (!(error instanceof FormulaError) || error.fatal) throw error;
            context.spend(STEPS_OF_A_FAILURE);
            return undefined;
          },
        ),
      ),
  }),
  defineFunction({
    name: 'first_non_null',
    summary: 'The first value that is not null. Unlike try, it keeps false, 0 and empty text.',
    parameters: { value: lazily('The first choice.'), others: allLazily('The next choices.') },
    returns: ({ value, others }) => eitherOf([value, ...others]),
    constantTime: true,
    examples: [{ formula: 'first_non_null(null, 0, 7)', result: '0' }],
    run: ({ value, others }) =>
      firstOr([value, ...others], (choice) => andThen(choice(), (v) => v ?? undefined)),
  }),
  connective(
    'and',
    false,
    'Whether every value is true or not empty. It stops at the first that is not.',
  ),
  connective('or', true, 'Whether any value is true or not empty. It stops at the first that is.'),
  defineFunction({
    name: 'not',
    summary: 'True for false, null, zero and empty text; otherwise false.',
    parameters: { value: { type: P.any, broadcasts: true, about: 'A value, or a list of them.' } },
    returns: T.boolean,
    examples: [{ formula: 'not([1 > 2, 2 > 1])', result: '[true, false]' }],
    run: ({ value }, context) => andThen(truthOf(value, context), (holds) => !holds),
  }),
  quantifier(
    'all',
    { seeks: false, gives: false },
    'all([3m, 5m] > 2m)',
    'Whether every value, in lists too, is true or not empty. True when there are none.',
  ),
  quantifier(
    'any',
    { seeks: true, gives: true },
    'any([3m, 5m], x => x > 4m)',
    'Whether any value, in lists too, is true or not empty.',
  ),
  quantifier(
    'none',
    { seeks: true, gives: false },
    'none([3m, 5m] > 6m)',
    'Whether every value, in lists too, is false or empty.',
  ),
  defineFunction({
    name: 'between',
    summary: 'Whether a value lies between two bounds, both included. False when any is null.',
    parameters: {
      value: {
        type: P.any,
        broadcasts: true,
        aliases: ['x'],
        about: 'A number, quantity, date or text.',
      },
      low: { type: P.any, broadcasts: true, about: 'The least that passes.' },
      high: { type: P.any, broadcasts: true, about: 'The most that passes.' },
    },
    returns({ value, low, high }) {
      for (const bound of [low, high]) probe([value, bound], ([a, b]) => OPERATORS['<'](a!, b!));
      return T.boolean;
    },
    examples: [{ formula: 'between(12in, 1ft, 1m)', result: 'true' }],
    run({ value, low, high }) {
      const [above, below] = [OPERATORS['>='](value, low), OPERATORS['<='](value, high)];
      return above && below;
    },
  }),
]);

/** Making an error costs about as much as this many steps. */
const STEPS_OF_A_FAILURE = 200;

function pairsOf<Item>(items: readonly Item[]): [Item, Item][] {
  const pairs: [Item, Item][] = [];
  for (let i = 0; i + 1 < items.length; i += 2) pairs.push([items[i]!, items[i + 1]!]);
  return pairs;
}

const otherwise = (branches: readonly Lazy[]) =>
  branches.length % 2 === 1 ? branches.at(-1)!() : null;

function choose(branches: readonly Lazy[], context: Context): Maybe<Value> {
  const found = firstInOrder(pairsOf(branches), ([test, value], index) =>
    andThen(test(), (answer) => {
      const answers = answersIn(answer, context);
      if (!answers)
        return andThen(truthOf(answer, context), (holds) => (holds ? value() : undefined));
      const rest = () =>
        answers.every(Boolean) ? null : choose(branches.slice(2 * index + 2), context);
      return andThen(answers.some(Boolean) ? value() : null, (yes) =>
        andThen(rest(), (no) => pick(answer, yes, no, context)),
      );
    }),
  );
  return andThen(found, (result) => (result === undefined ? otherwise(branches) : result));
}

/** The items of a list of test results. Any other list is one test, of whether it has items. */
function answersIn(test: Value, context: Context): List | undefined {
  if (!isList(test) || (test.length === 0 && test !== NO_RESULTS)) return undefined;
  const items = flatten(counted(test, context));
  return items.every((item) => item === null || typeof item === 'boolean') ? items : undefined;
}

function pick(tests: Value, yes: Value, no: Value, context: Context): Maybe<Value> {
  const picked = broadcast(
    [tests, yes, no],
    ([holds, a = null, b = null]) => (holds ? a : b),
    context,
  );
  return andThen(picked, (results) => counted(results, context));
}

function choiceType(branches: readonly Type[]): Type {
  const results = branches.filter((_, index) => index % 2 === 1 || index === branches.length - 1);
  const tests = pairsOf(branches).map(([test]) => test);
  checkTests(tests);
  const mayBroadcast = (test: Type) => ['boolean', 'any', 'null'].includes(leafOf(test).kind);
  const [first, ...later] = tests.filter(
    (test) => test.kind === 'any' || test.orList || (itemOf(test) && mayBroadcast(test)),
  );
  if (!first) return eitherOf(results);
  if (results.some(itemOf)) return T.any;
  // Only a list of booleans in first place is sure to make a list.
  const isSure = first === tests[0] && later.length === 0 && leafOf(first).kind === 'boolean';
  const each = broadcastType([T.any], () => eitherOf(results));
  return isSure ? broadcastType([first], () => eitherOf(results)) : each;
}

/** The first of the choices that `take` accepts. The last is taken as it is. */
function firstOr(
  choices: readonly Lazy[],
  take: (choice: Lazy) => Maybe<Value | undefined>,
): Maybe<Value> {
  const found = firstInOrder(choices, (choice, index) =>
    index === choices.length - 1 ? choice() : take(choice),
  );
  return andThen(found, (value) => value ?? null);
}

function includes(items: List, wanted: boolean, context: Context): Maybe<boolean> {
  const found = firstInOrder(items, (item) =>
    andThen(truthOf(item, context), (holds) => holds === wanted || undefined),
  );
  return andThen(found, Boolean);
}

/** `all`, `any` or `none`: it `gives` one answer on finding a value of the truth that it `seeks`. */
function quantifier(
  name: string,
  { seeks, gives }: Record<'seeks' | 'gives', boolean>,
  formula: string,
  summary: string,
) {
  return defineFunction({
    name,
    summary,
    parameters: { values: VALUES_OR_ITEMS },
    returns({ values }) {
      checkTests(typesOverItems(values).map(leafOf));
      return T.boolean;
    },
    examples: [{ formula, result: 'true' }],
    run: (args, context) =>
      overItems(args.values, context, (values) =>
        andThen(includes(flatten(values), seeks, context), (found) => found === gives),
      ),
  });
}

function checkTests(tests: readonly Type[]): void {
  if (tests.some(({ kind }) => kind === 'function')) throw new FormulaError(NOT_A_TEST);
}

/** `and` or `or`. One single value that is `decisive` settles it. */
function connective(name: string, decisive: boolean, summary: string) {
  return defineFunction({
    name,
    summary: `${summary} Lists of equal length give a result for each item.`,
    parameters: { value: lazily('The first test.'), others: allLazily('The other tests.') },
    returns({ value, others }) {
      checkTests([value, ...others]);
      const whole = broadcastType([value, ...others], () => T.boolean);
      return whole.kind === 'list' && !itemOf(value)
        ? broadcastType([T.any], () => T.boolean)
        : whole;
    },
    constantTime: true,
    examples: [
      { formula: `${name}(1 < 2, "")`, result: String(decisive) },
      { formula: `${name}([true, false], [true, true])`, result: `[true, ${decisive}]` },
    ],
    run({ value, others }, context) {
      const seen: Value[] = [];
      const settled = firstInOrder([value, ...others], (test) =>
        andThen(test(), (answer) => {
          if (isList(answer)) return void seen.push(answer);
          return andThen(truthOf(answer, context), (holds) => {
            if (holds !== decisive) return undefined;
            seen.push(holds);
            return true;
          });
        }),
      );
      const combine = (items: List) =>
        andThen(includes(items, decisive, context), (found) => found === decisive);
      return andThen(settled, () => broadcast(seen, combine, context));
    },
  });
}
