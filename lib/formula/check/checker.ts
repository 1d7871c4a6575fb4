import type { Span } from '../errors.ts';
import type { Effect } from '../evaluate/context.ts';
import { Session, type Environment } from '../evaluate/session.ts';
import { T, type Type } from '../types.ts';
import type { HostType } from '../values/host.ts';
import { typeOf } from '../values/type-of.ts';
import { entryOf, isRecord, type Value } from '../values/value.ts';
import { Inference } from './inference.ts';
import { constantType } from './probe.ts';

export interface CheckerOptions extends Environment {
  /** The formulas of user-defined fields, by the name of a host type and then their own. */
  readonly fields?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** The types of fields that a host type does not declare, such as the columns of a file. */
  readonly extraFields?: Readonly<Record<string, Readonly<Record<string, Type>>>>;
  /** All the texts that a built-in field can hold, by the name of its type and then its own. */
  readonly fieldTexts?: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
}

export interface FormulaProblem {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly span: Span;
}

export interface Checked {
  readonly type: Type;
  /** Those of this formula alone, in order of place. A field's own come from `checkField`. */
  readonly problems: readonly FormulaProblem[];
  /** What it can rest on, through the fields that it uses too. */
  readonly effects: ReadonlySet<Effect>;
  /** The fields that it can read, through other fields too: "Span.u_gap", "Span.cables". */
  readonly fields: ReadonlySet<string>;
  /** The fields of its own object that it names, in lower case. */
  readonly names: ReadonlySet<string>;
}

/** A user-defined field. The type is not known when it was named on an object of unknown type. */
export interface FieldReference {
  readonly owner: string;
  readonly type?: HostType;
  readonly name: string;
}

/** A field deeper than this counts as of unknown type, which keeps the stack small. */
const NESTED_FIELDS = 40;

/** Finds mistakes and infers types without any data. What it calls an error is certain to be one. */
export class Checker {
  /** It evaluates nothing but samples. */
  readonly session: Session;
  readonly #formulas: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly #extraFields: ReadonlyMap<string, ReadonlyMap<string, Type>>;
  readonly #fieldTexts: ReadonlyMap<string, ReadonlyMap<string, readonly string[]>>;
  readonly #inferred = new Map<string, Inference | 'under way'>();
  #globals: ReadonlyMap<string, Type> | undefined;
  #nested = 0;

  constructor({
    fields = {},
    extraFields = {},
    fieldTexts = {},
    ...environment
  }: CheckerOptions = {}) {
    this.session = new Session(environment);
    this.#formulas = nestedMaps(fields);
    this.#extraFields = nestedMaps(extraFields);
    this.#fieldTexts = nestedMaps(fieldTexts);
  }

  check(
    source: string,
    scope: { self?: Type; variables?: ReadonlyMap<string, Type> } = {},
  ): Checked {
    return this.#summarise(new Inference(this, source, scope.self ?? T.null, scope.variables), []);
  }

  checkField(type: HostType, name: string): Checked {
    const inference = this.#infer({ owner: type.name, type, name });
    if (!inference) throw new RangeError(`${type.name} has no user-defined field ${name}.`);
    return this.#summarise(inference, this.#cycleFrom(type, name.toLowerCase(), inference));
  }

  /** The type of `$params` or `$tables`. */
  globalType(name: string): Type | undefined {
    this.#globals ??= new Map([
      ['$params', knownType(this.session.params)],
      ['$tables', typeOf(this.session.tables)],
    ]);
    return this.#globals.get(name);
  }

  /** Undefined when the type has no such user-defined field. */
  userFieldType(type: HostType, name: string): Type | undefined {
    if (this.#sourceOf(type.name, name) === undefined) return undefined;
    if (this.#nested >= NESTED_FIELDS) return T.any;
    return this.#infer({ owner: type.name, type, name })?.type ?? T.any;
  }

  extraFieldType(type: HostType, name: string): Type | undefined {
    return entryOf(this.#extraFields.get(type.name) ?? new Map<string, Type>(), name);
  }

  narrowedFieldType(type: HostType, name: string): Type | undefined {
    const among = this.#fieldTexts.get(type.name)?.get(name);
    return among && { ...T.text, among };
  }

  fieldNamesOf(type: HostType): string[] {
    const added = [this.#formulas, this.#extraFields].flatMap((all) => [
      ...(all.get(type.name)?.keys() ?? []),
    ]);
    return [...[...type.fields().values()].map(({ name }) => name), ...added];
  }

  /** The types that have a user-defined field of this name. */
  ownersOf(name: string): string[] {
    return [...this.#formulas.keys()].filter((owner) => this.#sourceOf(owner, name) !== undefined);
  }

  #sourceOf(owner: string, name: string): string | undefined {
    const formulas = this.#formulas.get(owner);
    return formulas && entryOf(formulas, name);
  }

  /** Undefined while that same field is being inferred. */
  #infer({ owner, type, name }: FieldReference): Inference | undefined {
    const key = `${owner}.${name.toLowerCase()}${type ? '' : '?'}`;
    const [known, source] = [this.#inferred.get(key), this.#sourceOf(owner, name)];
    if (known === 'under way' || source === undefined) return undefined;
    if (known) return known;
    this.#inferred.set(key, 'under way');
    this.#nested++;
    const inference = new Inference(this, source, type ?? T.any);
    this.#nested--;
    this.#inferred.set(key, inference);
    return inference;
  }

  #summarise(inference: Inference, more: readonly FormulaProblem[]): Checked {
    const reached = new Set([inference]);
    for (const { references } of reached) {
      for (const reference of references) reached.add(this.#infer(reference) ?? inference);
    }
    return {
      type: inference.type,
      problems: [...inference.problems.values(), ...more].sort(
        (a, b) => a.span.start - b.span.start,
      ),
      effects: new Set([...reached].flatMap(({ effects }) => [...effects])),
      fields: new Set([...reached].flatMap(({ fields }) => [...fields])),
      names: new Set(inference.names.keys()),
    };
  }

  /** A loop among the fields of one object. Only the first of them, by name, reports it. */
  #cycleFrom(type: HostType, start: string, inference: Inference): FormulaProblem[] {
    for (const certain of [true, false]) {
      const loop = this.#shortestLoop(type, start, certain);
      if (!loop) continue;
      if (loop.some((name) => name < start)) return [];
      const message = `Fields ${certain ? '' : 'may '}depend on each other in a cycle: ${[...loop, start].join(' -> ')}.`;
      const { span } = inference.names.get(loop[1] ?? start)!;
      return [{ severity: certain ? 'error' : 'warning', message, span }];
    }
    return [];
  }

  #shortestLoop(type: HostType, start: string, certainOnly: boolean): string[] | undefined {
    const cameFrom = new Map<string, string | undefined>([[start, undefined]]);
    for (const name of cameFrom.keys()) {
      for (const [next, { certain }] of this.#infer({ owner: type.name, type, name })?.names ??
        []) {
        if (certainOnly && !certain) continue;
        if (next === start) {
          const loop: string[] = [];
          for (let at: string | undefined = name; at !== undefined; at = cameFrom.get(at))
            loop.push(at);
          return loop.reverse();
        }
        if (!cameFrom.has(next)) cameFrom.set(next, name);
      }
    }
    return undefined;
  }
}

function nestedMaps<Item>(byType: Readonly<Record<string, Readonly<Record<string, Item>>>>) {
  return new Map(
    Object.entries(byType).map(([type, items]) => [type, new Map(Object.entries(items))]),
  );
}

function knownType(value: Value): Type {
  if (!isRecord(value)) return constantType(value);
  return {
    kind: 'record',
    fields: new Map([...value].map(([key, item]) => [key, knownType(item)])),
  };
}
