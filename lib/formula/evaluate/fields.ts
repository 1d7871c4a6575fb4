import { quote } from '../../wording.ts';
import { FormulaError, suggestion } from '../errors.ts';
import { checkListLength } from '../limits.ts';
import { attempt, mapInOrder, andThen, type Maybe } from '../maybe.ts';
import { numeric } from '../units/quantity.ts';
import { expanded, HostValue } from '../values/host.ts';
import { lengthOfText } from '../values/text.ts';
import { describeValue } from '../values/type-of.ts';
import { entryOf, isList, isRecord, type List, type Value } from '../values/value.ts';
import { Vector } from '../values/vector.ts';
import type { Context } from './context.ts';
import { counted } from './scope.ts';
import { asUnreadable } from './unreadable.ts';

export const AXES = ['x', 'y', 'z'];

/** A field in any case. Of null it is null; of a list it is the field of each item. */
export function readField(
  object: Value,
  name: string,
  context: Context,
  projects = false,
): Maybe<Value> {
  if (object === null) return null;
  const found = projects && isList(object) ? undefined : findField(object, name, context);
  if (found !== undefined) return found;
  if (isList(object)) return project(object, name, context);
  if (object instanceof HostValue && object.expand) {
    return andThen(object.expand(context), (items) => readField(items, name, context, projects));
  }
  throw new FormulaError(unknownField(describeValue(object), name, fieldNamesOf(object, context)));
}

/** Undefined when there is no such field. A user-defined field hides any other of its name. */
export function findField(object: Value, name: string, context: Context): Maybe<Value> | undefined {
  if (isRecord(object)) {
    if (!object.has(name)) context.spend(object.size);
    return entryOf(object, name);
  }
  const lower = name.toLowerCase();
  if (object instanceof HostValue) return hostField(object, lower, context);
  if (object instanceof Vector) {
    const component = object.components[AXES.indexOf(lower)];
    return component === undefined
      ? undefined
      : numeric(component, object.dimension, object.absolute);
  }
  if (lower !== 'length') return undefined;
  if (typeof object === 'string') return lengthOfText(counted(object, context));
  return isList(object) ? object.length : undefined;
}

export function fieldNamesOf(object: Value, context: Context): string[] {
  if (isRecord(object)) return [...object.keys()];
  if (object instanceof Vector) return AXES.slice(0, object.size);
  if (!(object instanceof HostValue)) return [];
  const fields = [
    ...object.type.fields().values(),
    ...context.session.fieldsOf(object.type).values(),
  ];
  return [...fields.map(({ name }) => name), ...(object.extraFieldNames?.() ?? [])];
}

export function unknownField(owner: string, name: string, known: readonly string[]): string {
  const listed =
    known.length > 0 && known.join().length <= 200 ? ` It has: ${known.join(', ')}.` : '';
  return `Unknown field ${quote(name)} of ${owner}.${suggestion(name, known) || listed}`;
}

/** `xs[0]`, `xs[-1]` or `map["key"]`. Past the end of a list it is null. */
export function readIndex(of: Value, index: Value, context: Context): Maybe<Value> {
  if (of === null || index === null) return null;
  if (typeof index === 'string') return readField(of, counted(index, context), context);
  if (!isList(of) && typeof of !== 'string') {
    throw new FormulaError(`Cannot take an item of ${describeValue(of)}: it is not a list.`);
  }
  if (typeof index !== 'number' || !Number.isInteger(index)) {
    const given = typeof index === 'number' ? index : describeValue(index);
    throw new FormulaError(`An index must be a whole number, not ${given}.`);
  }
  return (isList(of) ? of : [...counted(of, context)]).at(index) ?? null;
}

function hostField(object: HostValue, name: string, context: Context): Maybe<Value> | undefined {
  const { session } = context;
  const defined = session.fieldsOf(object.type).get(name);
  if (defined) {
    context.mark(`field:${object.type.name}.${name}`);
    return session.fieldCache.read(object, defined, context);
  }
  const builtIn = object.type.fields().get(name);
  if (!builtIn) return object.extraField?.(name, context);
  if (!builtIn.effects) return builtIn.get(object, context);
  for (const effect of builtIn.effects) context.mark(effect);
  return attempt(
    () => builtIn.get(object, context),
    (error) => {
      throw asUnreadable(error, builtIn.effects);
    },
  );
}

function project(items: List, name: string, context: Context): Maybe<Value> {
  const results: Value[] = [];
  const collect = (value: Value) => {
    const found = isList(value) ? value : [value];
    context.spend(found.length + 1);
    checkListLength(results.length + found.length);
    for (const each of found) results.push(each);
  };
  const done = mapInOrder(items, (item) =>
    andThen(readField(item, name, context, true), (value) =>
      andThen(expanded(value, context), collect),
    ),
  );
  return andThen(done, () => results);
}
