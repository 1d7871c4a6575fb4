import { FormulaError } from '../../formula/errors.ts';
import { Trace } from '../../formula/evaluate/context.ts';
import type { Context, Effect } from '../../formula/evaluate/context.ts';
import type { Json, Value } from '../../formula/values/value.ts';
import { ModelValue } from '../../spatial/objects/model.ts';
import type { World } from '../../spatial/world.ts';
import { getStored, putByContent } from '../stored.ts';
import type { OpenSnapshot, Scope } from './open-snapshot.ts';
import { restoreValue, storeValue } from './stored-values.ts';

/** A field of the Model, as the planner computed it. */
export interface StoredField {
  /** In lower case. */
  name: string;
  effects: Effect[];
  warnings: string[];
  /** Where its value is. With no key and no error, it cannot be stored: each thread computes it. */
  key?: string;
  error?: { message: string; fatal: boolean };
}

/** Computes the Model's fields once for a run, and serves them to its cells. */
export class ModelFields {
  readonly #open: OpenSnapshot;
  readonly #stored = new Map<string, Promise<{ value: Json }>>();
  readonly #restored = new WeakMap<World, Map<string, Value>>();
  #scope?: Scope;

  constructor(open: OpenSnapshot) {
    this.#open = open;
  }

  /** Evaluates a formula on the Model, in a scope that lasts as long as the thread's snapshot. */
  async evaluate(formula: string, trace?: Trace): Promise<Value> {
    const { session, world } = this.scope();
    return session.evaluate(this.#open.compiled(formula), { self: new ModelValue(world), trace });
  }

  scope(): Scope {
    return (this.#scope ??= this.#open.scope(this.#open, { ownModelFields: true }));
  }

  warnings(): string[] {
    return [...(this.#scope?.warnings ?? [])];
  }

  async computeAll(): Promise<StoredField[]> {
    const fields: StoredField[] = [];
    for (const name of Object.keys(this.#open.snapshot.settings.fields.Model)) {
      const trace = new Trace();
      const outcome = await this.#compute(name, trace);
      const traced = { effects: [...trace.effects], warnings: [...trace.warnings] };
      fields.push({ name: name.toLowerCase(), ...traced, ...outcome });
    }
    return fields;
  }

  /** Undefined when the Model has no such field. */
  read(name: string, world: World, context: Context): Promise<Value> | undefined {
    const field = this.#open.snapshot.modelFields?.find((one) => one.name === name);
    if (!field) return undefined;
    for (const effect of [...field.effects, `model:${name}` as const]) context.mark(effect);
    for (const warning of field.warnings) context.warn(warning);
    if (field.error) throw new FormulaError(field.error.message, { fatal: field.error.fatal });
    return field.key === undefined ? this.#field(name) : this.#restore(field.key, world);
  }

  async #compute(name: string, trace: Trace): Promise<Pick<StoredField, 'key' | 'error'>> {
    try {
      const value = storeValue(await this.#field(name, trace));
      if (value === undefined) return {};
      return { key: await putByContent(this.#open.store.blobs, { value }) };
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      return { error: { message: error.message, fatal: error.fatal } };
    }
  }

  async #field(name: string, trace = new Trace()): Promise<Value> {
    const { session, world } = this.scope();
    return session.field(new ModelValue(world), name, trace);
  }

  async #restore(key: string, world: World): Promise<Value> {
    if (!this.#stored.has(key)) {
      const loading = getStored<{ value: Json }>(this.#open.store.blobs, key);
      loading.catch(() => this.#stored.delete(key));
      this.#stored.set(key, loading);
    }
    const { value } = await this.#stored.get(key)!;
    const values = this.#restored.get(world) ?? new Map<string, Value>();
    this.#restored.set(world, values);
    if (!values.has(key)) values.set(key, restoreValue(value, world));
    return values.get(key)!;
  }
}
