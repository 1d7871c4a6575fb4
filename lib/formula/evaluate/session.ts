import { WayleaveError } from '../../errors.ts';
import { locate } from '../errors.ts';
import { coreRegistry } from '../functions/families.ts';
import { attempt, andThen, type Maybe } from '../maybe.ts';
import type { Dialect } from '../registry/declaration.ts';
import type { Choices } from '../registry/parameter-types.ts';
import type { Registry } from '../registry/registry.ts';
import { expanded, type HostType, type HostValue } from '../values/host.ts';
import type { RecordValue, Value } from '../values/value.ts';
import { compile, type Formula } from './compile.ts';
import { Context, type Evaluation, type Trace } from './context.ts';
import { FieldCache, type UserField } from './field-cache.ts';
import { readField } from './fields.ts';

/** What a project gives to its formulas, and to their checker. */
export interface Environment {
  readonly registry?: Registry;
  readonly dialect?: Dialect;
  readonly params?: RecordValue;
  readonly tables?: ReadonlyMap<string, readonly RecordValue[]>;
  readonly choices?: Choices;
}

export interface SessionOptions extends Environment {
  /** Anything that the host's functions need. The language never looks at it. */
  readonly host?: unknown;
  /** The run's start, in milliseconds since the Unix epoch. */
  readonly now?: number;
  /** Seeds random functions. By default it is the run's start. */
  readonly seed?: string;
  /** User-defined fields, by the name of a host type and then their own. */
  readonly fields?: Readonly<Record<string, Readonly<Record<string, string | Formula>>>>;
}

const NO_FIELDS: ReadonlyMap<string, UserField> = new Map();
const FORMULAS_KEPT = 1000;

/** Evaluates formulas against one state of the world, and remembers the fields that it computed. */
export class Session {
  readonly registry: Registry;
  readonly dialect: Dialect;
  readonly params: RecordValue;
  readonly tables: ReadonlyMap<string, readonly RecordValue[]>;
  readonly choices: Choices;
  readonly host: unknown;
  readonly now: number;
  readonly seed: string;
  readonly fieldCache: FieldCache = new FieldCache(this);
  readonly #fields = new Map<string, Map<string, UserField>>();
  readonly #compiled = new Map<string, Formula>();

  constructor(options: SessionOptions = {}) {
    this.registry = options.registry ?? coreRegistry();
    this.dialect = options.dialect ?? 'network';
    this.params = options.params ?? new Map();
    this.tables = options.tables ?? new Map();
    this.choices = options.choices ?? {};
    this.host = options.host;
    this.now = options.now ?? Date.now();
    this.seed = options.seed ?? String(this.now);
    for (const [type, formulas] of Object.entries(options.fields ?? {})) {
      const fields = new Map<string, UserField>();
      for (const [name, source] of Object.entries(formulas)) {
        let formula: Formula | undefined;
        fields.set(name.toLowerCase(), {
          name,
          formula: () => (formula ??= this.#compile(source)),
        });
      }
      this.#fields.set(type, fields);
    }
  }

  /** Fails with a FormulaError that has a place, or with a TransientError; at once, or later. */
  evaluate(
    source: Formula | string,
    evaluation: Evaluation & { readonly unexpanded?: boolean } = {},
  ): Maybe<Value> {
    const formula = this.#compile(source);
    const context = new Context(this, formula.source, evaluation);
    const result = formula.run(context);
    if (evaluation.unexpanded) return result;
    return attempt(
      () => andThen(result, (value) => expanded(value, context)),
      (error) => {
        throw locate(error, { start: 0, end: formula.source.length });
      },
    );
  }

  /** Any field of an object, built in or user-defined. A lazy collection stays as it is. */
  field(object: HostValue, name: string, trace?: Trace): Maybe<Value> {
    return attempt(
      () => readField(object, name, new Context(this, name, { self: object, trace })),
      (error) => {
        throw error instanceof WayleaveError
          ? locate(error, { start: 0, end: name.length })
          : error;
      },
    );
  }

  /** Frees the fields that were computed for an object. They are computed again if asked for. */
  forget(object: HostValue): void {
    this.fieldCache.forget(object);
  }

  /** The user-defined fields of a type, by name in lower case. */
  fieldsOf(type: HostType): ReadonlyMap<string, UserField> {
    return this.#fields.get(type.name) ?? NO_FIELDS;
  }

  #compile(source: Formula | string): Formula {
    if (typeof source !== 'string') return source;
    let formula = this.#compiled.get(source);
    if (!formula) {
      if (this.#compiled.size >= FORMULAS_KEPT) this.#compiled.clear();
      this.#compiled.set(source, (formula = compile(source, this)));
    }
    return formula;
  }
}
