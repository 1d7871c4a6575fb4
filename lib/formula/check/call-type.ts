import { argumentBuilder, named } from '../evaluate/call.ts';
import { Context } from '../evaluate/context.ts';
import type { Session } from '../evaluate/session.ts';
import { bindArguments, coerceArgument, wrongArgument, type Bound } from '../registry/arguments.ts';
import { broadcasts, type FormulaFunction } from '../registry/declaration.ts';
import { fits } from '../registry/parameter-types.ts';
import type { NodeOf } from '../syntax/ast.ts';
import { asData, describeType, leafOf, orList, T, type Type } from '../types.ts';
import { flatten, type Value } from '../values/value.ts';
import { broadcastType } from './broadcast-type.ts';
import type { Inference, Place } from './inference.ts';
import { probe } from './probe.ts';

/** The counterpart of `callStep`. */
export function callType(
  inference: Inference,
  call: NodeOf<'call'>,
  declared: FormulaFunction,
  place: Place,
): Type {
  const { session } = inference.checker;
  const isLocal = (name: string) => place.locals.has(name.toLowerCase());
  const { bound, problems, unbound } = bindArguments(call, declared, session.dialect, isLocal);
  for (const { message, span } of problems) inference.report('error', message, span!);
  for (const effect of declared.effects ?? []) inference.effects.add(effect);
  for (const node of unbound) inference.infer(node, { ...place, certain: false });

  // Every built-in function evaluates its first lazy argument, and perhaps no other.
  const sure = declared.effects?.includes('custom')
    ? -1
    : bound.findIndex(({ parameter }) => parameter.lazy);
  let isSound = problems.length === 0;
  const types = bound.map((argument, index) => {
    const { node, parameter } = argument;
    const certain = place.certain && (!parameter.lazy || index === sure);
    const given = inference.infer(node, { ...place, certain });
    const type = parameter.unexpanded ? given : asData(given);
    const checked = inference.guard(node, () => checkArgument(declared, argument, type, session));
    isSound &&= checked === type;
    return checked;
  });

  const { returns } = declared;
  const fallback = typeof returns === 'object' ? orList(returns) : T.any;
  if (!isSound) return fallback;
  const how = { dialect: session.dialect, named: call.args.some(({ name }) => name) };
  const warning = declared.warning?.(byName(declared, bound, types), how);
  if (warning !== undefined) inference.report('warning', warning, call);

  const once = (each: readonly Type[]) => {
    try {
      if (returns === 'probe') return probeCall(declared, bound, each, session);
      return typeof returns === 'function' ? returns(byName(declared, bound, each)) : returns;
    } catch (error) {
      throw named(error, declared.name);
    }
  };
  const takesPart = bound.map(({ parameter }) => broadcasts(parameter));
  return inference.guard(call, () => broadcastType(types, once, takesPart), fallback);
}

function checkArgument(
  declared: FormulaFunction,
  { name, parameter }: Bound,
  type: Type,
  session: Session,
): Type {
  if (parameter.lazy) return type;
  if (type.constant !== undefined) {
    const values = broadcasts(parameter) ? flatten([type.constant]) : [type.constant];
    for (const value of values) coerceArgument(value, declared, name, session.choices);
    return type;
  }
  const one = broadcasts(parameter) ? leafOf(type) : type;
  if (fits(parameter.type, one) || (one.orList && fits(parameter.type, T.list(one)))) return type;
  throw wrongArgument(declared, name, describeType(type));
}

function byName(declared: FormulaFunction, bound: readonly Bound[], types: readonly Type[]) {
  const entries = Object.entries(declared.parameters).map(([name, { variadic }]) => {
    const given = types.filter((_, index) => bound[index]!.name === name);
    return [name, variadic ? given : (given[0] ?? T.null)] as const;
  });
  return Object.fromEntries<Type | Type[]>(entries);
}

function probeCall(
  declared: FormulaFunction,
  bound: readonly Bound[],
  types: readonly Type[],
  session: Session,
): Type {
  const prepare = argumentBuilder(declared, bound);
  return probe(types, (values) => {
    const args = prepare(values, session.choices, (index) => () => values[index]);
    return args ? (declared.run(args, new Context(session, '', {})) as Value) : null;
  });
}
