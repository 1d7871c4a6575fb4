import type { Context, Effect } from '../evaluate/context.ts';
import type { Maybe } from '../maybe.ts';
import type { Type } from '../types.ts';
import type { Value } from '../values/value.ts';
import type { ParameterType } from './parameter-types.ts';

export type Dialect = 'network' | 'records';

export interface Parameter<Arrives = unknown> {
  readonly type: ParameterType<Arrives>;
  readonly about: string;
  readonly aliases?: readonly string[];
  /** It arrives as undefined when it is left out or null. */
  readonly optional?: true;
  /** What arrives when it is left out or null. */
  readonly default?: Arrives;
  /** It takes all the remaining positional arguments, as an array that may be empty. */
  readonly variadic?: true;
  /** It can only be given by name. */
  readonly named?: true;
  /** It arrives unevaluated and unchecked, as a function to call. */
  readonly lazy?: true;
  /** Whether a list makes a call for each item. By default it does for a single scalar. */
  readonly broadcasts?: boolean;
  /** Null arrives as it is, or is an error. By default a required null makes the result null. */
  readonly nulls?: 'accept' | 'error';
  /** A lazy collection arrives as it is, and not as a list. */
  readonly unexpanded?: true;
}

export type Parameters = Readonly<Record<string, Parameter>>;

export type Lazy = () => Maybe<Value>;

type One<P extends Parameter> = P extends { lazy: true }
  ? Lazy
  : | (P['type'] extends ParameterType<infer Arrives> ? Arrives : never)
    | (P extends { nulls: 'accept' } | { type: { takesNull: true } } ? null : never);

/** What `run` receives, inferred from the parameters. */
export type Arguments<Ps extends Parameters> = {
  -readonly [Name in keyof Ps]: Ps[Name] extends { variadic: true }
    ? One<Ps[Name]>[]
    : One<Ps[Name]> | (Ps[Name] extends { optional: true } ? undefined : never);
};

/** The checker's view of a call. An argument that was left out has the type null. */
export type ArgumentTypes<Ps extends Parameters> = {
  -readonly [Name in keyof Ps]: Ps[Name] extends { variadic: true } ? Type[] : Type;
};

export interface Example {
  readonly formula: string;
  /** A formula that gives an equal value. Left out when the result depends on a project or the clock. */
  readonly result?: string;
  /** The type of object that it is evaluated on, such as "Spans". */
  readonly on?: string;
}

export interface Declaration<Ps extends Parameters> {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly family?: string;
  readonly summary: string;
  /** In positional order. */
  readonly parameters: Ps;
  /**
   * The result of one call; the checker adds the lists that broadcasting makes. A function may throw
   * a WayleaveError to report a mistake. With 'probe', the checker runs a pure, synchronous function
   * on sample values of the arguments' types, which suits those whose units follow their arguments.
   */
  readonly returns: Type | 'probe' | ((args: ArgumentTypes<Ps>) => Type);
  readonly examples: readonly Example[];
  /** Marked at each call. */
  readonly effects?: readonly Effect[];
  /** Its work does not grow with its arguments, so their size is not counted as steps. */
  readonly constantTime?: true;
  /** What one call costs, where that is much more than an operator does. */
  readonly steps?: number;
  /** The positional order in a dialect where it differs. */
  readonly dialects?: { readonly [Name in Dialect]?: readonly (keyof Ps & string)[] };
  /** A warning from the checker, for instance about a call that looks swapped. */
  warning?(args: ArgumentTypes<Ps>, call: { dialect: Dialect; named: boolean }): string | undefined;
  run(args: Arguments<Ps>, context: Context): Maybe<Value>;
}

/** A declaration with its argument types forgotten, as the registry holds it. */
export interface FormulaFunction extends Omit<
  Declaration<Parameters>,
  'returns' | 'warning' | 'run'
> {
  /** For `let` and `broadcast`, whose named arguments bind names. The compiler runs these itself. */
  readonly binds?: 'values' | 'items';
  readonly returns: Type | 'probe' | ((args: Record<string, Type | Type[]>) => Type);
  warning?(
    args: Record<string, Type | Type[]>,
    call: { dialect: Dialect; named: boolean },
  ): string | undefined;
  run(args: Record<string, unknown>, context: Context): Maybe<Value>;
}

export function defineFunction<const Ps extends Parameters>(
  declaration: Declaration<Ps>,
): FormulaFunction {
  // The runner builds the arguments from these same parameters.
  return declaration as unknown as FormulaFunction;
}

/** Puts functions under one heading of the reference, with what they have in common. */
export function family(
  name: string,
  functions: readonly FormulaFunction[],
  common: Pick<FormulaFunction, 'steps'> = {},
): FormulaFunction[] {
  return functions.map((declared) => ({ family: name, ...common, ...declared }));
}

export const isRequired = (parameter: Parameter): boolean =>
  !parameter.optional && !parameter.variadic && parameter.default === undefined;

export const broadcasts = (parameter: Parameter): boolean =>
  parameter.broadcasts ?? (parameter.type.scalar && !parameter.variadic && !parameter.lazy);
