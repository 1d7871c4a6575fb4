import { TransientError, WayleaveError } from '../../errors.ts';
import { FormulaError, isStackOverflow, locate, RaisedError } from '../errors.ts';
import { mapInOrder, andThen, type Maybe } from '../maybe.ts';
import { bindArguments, coerceArgument, type Bound } from '../registry/arguments.ts';
import {
  broadcasts,
  isRequired,
  type Dialect,
  type FormulaFunction,
} from '../registry/declaration.ts';
import type { Choices } from '../registry/parameter-types.ts';
import { spanOf, type NodeOf } from '../syntax/ast.ts';
import { expanded } from '../values/host.ts';
import type { List, Value } from '../values/value.ts';
import { broadcast } from './broadcast.ts';
import type { Context } from './context.ts';
import {
  counted,
  localStep,
  located,
  type Compile,
  type Locals,
  type Scope,
  type Step,
} from './scope.ts';
import { asUnreadable } from './unreadable.ts';

/** The one runner of functions: it evaluates, broadcasts, checks and coerces their arguments. */
export function callStep(
  call: NodeOf<'call'>,
  declared: FormulaFunction,
  dialect: Dialect,
  locals: Locals,
  compile: Compile,
): Step {
  const isLocal = (name: string) => localStep(name, locals) !== undefined;
  const { bound, problems } = bindArguments(call, declared, dialect, isLocal);
  if (problems[0]) throw problems[0];
  const steps = bound.map(({ node }) => compile(node, locals));
  const takesPart = bound.map(({ parameter }) => broadcasts(parameter));
  const prepare = argumentBuilder(declared, bound);
  const fail = (error: unknown) => {
    throw named(asUnreadable(error, declared.effects), declared.name);
  };

  const evaluate = (index: number, scope: Scope): Maybe<Value> => {
    const value = steps[index]!(scope);
    if (bound[index]!.parameter.unexpanded || typeof value !== 'object') return value;
    return andThen(value, (ready) => expanded(ready, scope.context));
  };

  const runOnce = (values: List, scope: Scope): Maybe<Value> => {
    const { context } = scope;
    if (declared.steps) context.spend(declared.steps);
    if (!declared.constantTime) for (const value of values) counted(value, context);
    const args = prepare(values, context.session.choices, (index) => () => evaluate(index, scope));
    if (!args) return null;
    try {
      const result = declared.run(args, context);
      if (!(result instanceof Promise)) return accept(result, declared, context);
      return result.then((value) => accept(value, declared, context)).catch(fail);
    } catch (error) {
      return fail(error);
    }
  };

  return located(call, (scope) => {
    // Marked even when an argument is null or fails: the row still asked.
    if (declared.effects) for (const effect of declared.effects) scope.context.mark(effect);
    return andThen(
      mapInOrder(bound, ({ parameter }, index) => (parameter.lazy ? null : evaluate(index, scope))),
      (values) => broadcast(values, (one) => runOnce(one, scope), scope.context, takesPart),
    );
  });
}

/** Makes what `run` receives from one value for each argument; undefined when a null ends the call. */
export function argumentBuilder(declared: FormulaFunction, bound: readonly Bound[]) {
  const parameters = Object.entries(declared.parameters);
  const defaults = Object.fromEntries(
    parameters.map(([name, parameter]) => [name, parameter.default]),
  );
  const variadics = parameters.filter(([, { variadic }]) => variadic).map(([name]) => name);

  return (values: List, choices: Choices, lazy: (index: number) => unknown) => {
    const args: Record<string, unknown> = { ...defaults };
    for (const name of variadics) args[name] = [];
    let isNull = false;
    for (let index = 0; index < bound.length; index++) {
      const { name, parameter, node } = bound[index]!;
      let arg: unknown;
      try {
        arg = parameter.lazy
          ? lazy(index)
          : coerceArgument(values[index] ?? null, declared, name, choices);
      } catch (error) {
        throw locate(error, spanOf(node));
      }
      if (arg === undefined) isNull ||= isRequired(parameter);
      else if (parameter.variadic) (args[name] as unknown[]).push(arg);
      else args[name] = arg;
    }
    return isNull ? undefined : args;
  };
}

function accept(result: Value | undefined, declared: FormulaFunction, context: Context): Value {
  if (result === undefined) return null;
  return declared.constantTime ? result : counted(result, context);
}

/** Puts the function's name before an error of its own. Those of its arguments have a place already. */
export function named(error: unknown, name: string): unknown {
  if (error instanceof TransientError || isStackOverflow(error)) return error;
  const known = error instanceof FormulaError ? error : undefined;
  if (known?.span || known?.field || known instanceof RaisedError) return error;
  const message = error instanceof Error ? error.message : String(error);
  const fatal = known?.fatal ?? !(error instanceof WayleaveError);
  const text = message.startsWith(name) ? message : `${name}: ${message}`;
  return new FormulaError(text, { fatal, cause: known ? known.cause : error });
}
