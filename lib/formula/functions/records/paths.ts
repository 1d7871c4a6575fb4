import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { findField } from '../../evaluate/fields.ts';
import { checkListLength, limitError, LIMITS } from '../../limits.ts';
import { andThen, type Maybe } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { expanded } from '../../values/host.ts';
import { describeValue } from '../../values/type-of.ts';
import { entryOf, isList, isRecord, type Value } from '../../values/value.ts';
import { defaultText, optionalText } from '../text/parameters.ts';

const TARGET = {
  type: P.record,
  nulls: 'accept',
  about: 'The map to start from. Null is an empty one.',
} as const;

export const pathFunctions = family('Paths into maps', [
  defineFunction({
    name: 'get_value',
    summary: 'A field of the current object or of another, or null if there is no such field.',
    parameters: {
      source: {
        type: P.any,
        about:
          'A path such as "pole1.owner" from the current object; or, before a path, where it starts.',
      },
      path: optionalText('Names with dots between them, and indices in square brackets.'),
    },
    returns: T.any,
    examples: [
      { formula: 'get_value("no_such_field")', result: 'null' },
      { formula: 'get_value({wires: [{name: "A"}]}, "wires[0].name")', result: '"A"' },
    ],
    run({ source, path }, context) {
      if (path !== undefined) return valueAt(source, path, context);
      if (typeof source !== 'string') return null;
      const variables = context.variables ?? new Map<string, Value>();
      const isVariable = entryOf(variables, String(stepsOf(source)[0])) !== undefined;
      return valueAt(isVariable ? variables : context.self, source, context);
    },
  }),
  defineFunction({
    name: 'set_value',
    summary:
      'A copy of a map with a value set at a path. Maps and lists on the way are made as needed.',
    parameters: {
      map: TARGET,
      path: defaultText(
        '',
        'Such as "wires[0].name". New names are put in lower case, and a blank path sets nothing.',
      ),
      value: { type: P.any, optional: true, about: 'The value to set.' },
    },
    returns: T.record(),
    examples: [
      { formula: 'set_value({id: 7}, "Crew.Size", 3)', result: '{id: 7, crew: {size: 3}}' },
    ],
    run: ({ map, path, value = null }, context) =>
      withValue(map ?? new Map(), path, value, context),
  }),
  defineFunction({
    name: 'set_values',
    summary: 'A copy of a map with several values set, each as by `set_value`.',
    parameters: {
      map: TARGET,
      values: {
        type: P.any,
        optional: true,
        about: 'A map of paths to values. Anything else sets nothing.',
      },
    },
    returns: T.record(),
    examples: [
      {
        formula: 'set_values({id: 7}, {"crew.size": 3, id: 8})',
        result: '{id: 8, crew: {size: 3}}',
      },
    ],
    run: ({ map, values }, context) =>
      [...(isRecord(values) ? values : [])].reduce<Value>(
        (result, [path, value]) => withValue(result, path, value, context),
        map ?? new Map(),
      ),
  }),
]);

type Step = string | number;

function stepsOf(path: string): Step[] {
  const steps = [...path.matchAll(/\[(\d+)\]|[^.[\]]+/g)].map(([name, index]) =>
    index === undefined ? name.trim() : Number(index),
  );
  if (steps.length > LIMITS.valueDepth)
    throw limitError('The path is too long', LIMITS.valueDepth, 'steps');
  return steps.filter((step) => step !== '');
}

function valueAt(start: Value, path: string, context: Context): Maybe<Value> {
  // A column's own name may have a dot in it.
  const whole = isRecord(start) ? entryOf(start, path) : undefined;
  if (whole !== undefined) return whole;
  const steps = stepsOf(path);
  if (steps.length === 0) return null;
  return steps.reduce<Maybe<Value>>(
    (from, step) => andThen(from, (value) => stepInto(value, step, context)),
    start,
  );
}

function stepInto(value: Value, step: Step, context: Context): Maybe<Value> {
  if (value === null) return null;
  if (typeof step === 'string' && !(isList(value) && isIndex(step))) {
    return andThen(findField(value, step, context), (found) => found ?? null);
  }
  return andThen(expanded(value, context), (list) =>
    isList(list) ? (list[Number(step)] ?? null) : null,
  );
}

function withValue(target: Value, path: string, value: Value, context: Context): Value {
  const steps = stepsOf(path.toLowerCase());
  const set = (parent: Value, depth: number): Value => {
    const step = steps[depth];
    if (step === undefined) return value;
    if (isList(parent) || (typeof step === 'number' && !isRecord(parent))) {
      if (!isIndex(step))
        throw new FormulaError(
          `${quote(path)} asks ${describeValue(parent)} for ${quote(`${step}`)}.`,
        );
      const [items, index] = [isList(parent) ? parent : [], Number(step)];
      const length = Math.max(items.length, index + 1);
      checkListLength(length);
      context.spend(length);
      return Array.from({ length }, (_, at) =>
        at === index ? set(items[at] ?? null, depth + 1) : (items[at] ?? null),
      );
    }
    const map = new Map(isRecord(parent) ? parent : []);
    context.spend(map.size);
    // Fields ignore case, so a key in another case is the same one.
    const key = map.has(`${step}`)
      ? `${step}`
      : ([...map.keys()].find((each) => each.toLowerCase() === step) ?? `${step}`);
    return map.set(key, set(map.get(key) ?? null, depth + 1));
  };
  return steps.length === 0 ? target : set(target, 0);
}

function isIndex(step: Step): boolean {
  return typeof step === 'number' || /^\d+$/.test(step);
}
