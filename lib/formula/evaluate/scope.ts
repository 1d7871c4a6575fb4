import { locate, type Span } from '../errors.ts';
import type { Maybe } from '../maybe.ts';
import { spanOf, type Node } from '../syntax/ast.ts';
import { weigh } from '../values/size.ts';
import type { List, Value } from '../values/value.ts';
import type { Context } from './context.ts';

/** The values of the names that one `let`, `broadcast` or function binds. */
export interface Scope {
  readonly context: Context;
  /** Whose object and variables the names mean. It differs for a function that a field gave. */
  readonly origin: Context;
  readonly values: List;
  readonly outer?: Scope;
}

/** The names of each scope in lower case, innermost first. */
export type Locals = readonly (readonly string[])[];

/** A compiled part of a formula. */
export type Step = (scope: Scope) => Maybe<Value>;

export type Compile = (node: Node, locals: Locals) => Step;

export const inner = (outer: Scope, values: List, context = outer.context): Scope => ({
  context,
  origin: outer.origin,
  values,
  outer,
});

/** Reads a bound name; undefined when nothing binds it. */
export function localStep(name: string, locals: Locals): ((scope: Scope) => Value) | undefined {
  const lower = name.toLowerCase();
  const depth = locals.findIndex((names) => names.includes(lower));
  if (depth < 0) return undefined;
  const index = locals[depth]!.lastIndexOf(lower);
  return (scope) => {
    for (let level = 0; level < depth; level++) scope = scope.outer!;
    return scope.values[index] ?? null;
  };
}

/** Gives the step's errors a place, unless a part of it already has. */
export function located(where: Span, step: Step): Step {
  const span = spanOf(where);
  const fail = (error: unknown) => {
    throw locate(error, span);
  };
  return (scope) => {
    try {
      const result = step(scope);
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  };
}

/** Holds a new value to the limits, and counts its size as steps. */
export function counted<Made extends Value>(value: Made, context: Context): Made {
  if (typeof value === 'string' || typeof value === 'object') context.spend(weigh(value));
  return value;
}
