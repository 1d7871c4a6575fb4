import { FormulaError } from '../errors.ts';
import { limitError, LIMITS } from '../limits.ts';
import { attempt, andThen, type Maybe } from '../maybe.ts';
import type { HostValue } from '../values/host.ts';
import type { Value } from '../values/value.ts';
import type { Formula } from './compile.ts';
import { Context, Trace } from './context.ts';
import type { Session } from './session.ts';

export interface UserField {
  readonly name: string;
  formula(): Formula;
}

/** One user-defined field of one object. */
export interface FieldEntry {
  /** "u_gap of Span S1". */
  readonly title: string;
  readonly trace: Trace;
  /** How many fields were waiting when it was first asked for. */
  readonly depth: number;
  /** The fields that it waits for now. A path through these back to itself is a cycle. */
  readonly waitsFor: FieldEntry[];
  waiting?: Promise<Value>;
  outcome?: { value: Value } | { error: unknown };
}

/** Beyond this many fields on the stack, the next starts on a fresh one. */
const NESTED_AT_ONCE = 12;
const LOOP_SHOWN = 12;

/** Computes each user-defined field of an object once, and finds cycles. */
export class FieldCache {
  readonly #session: Session;
  readonly #byKey = new Map<string, Map<UserField, FieldEntry>>();
  readonly #byObject = new WeakMap<HostValue, Map<UserField, FieldEntry>>();
  #nested = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  read(object: HostValue, field: UserField, reader: Context): Maybe<Value> {
    const entries = this.#entriesOf(object);
    const known = entries.get(field);
    if (known?.outcome) return deliver(known, reader);
    if (known) refuseCycle(known, reader);

    const entry = known ?? newEntry(object, field, reader);
    const waitsFor = reader.entry?.waitsFor;
    waitsFor?.push(entry);
    if (!known) {
      entries.set(field, entry);
      this.#start(entry, object, field, () => entries.delete(field));
    }
    const finish = () => {
      waitsFor?.splice(waitsFor.indexOf(entry), 1);
      return deliver(entry, reader);
    };
    return entry.outcome ? finish() : entry.waiting!.then(finish);
  }

  forget(object: HostValue): void {
    if (object.key) this.#byKey.delete(titleOf(object));
    else this.#byObject.delete(object);
  }

  #entriesOf(object: HostValue): Map<UserField, FieldEntry> {
    const key = object.key && titleOf(object);
    let entries = key === undefined ? this.#byObject.get(object) : this.#byKey.get(key);
    if (!entries) {
      entries = new Map();
      if (key === undefined) this.#byObject.set(object, entries);
      else this.#byKey.set(key, entries);
    }
    return entries;
  }

  #start(entry: FieldEntry, self: HostValue, field: UserField, drop: () => void): void {
    const evaluate = () => {
      this.#nested++;
      try {
        const formula = field.formula();
        const evaluation = { self, trace: entry.trace, label: field.name };
        return formula.run(new Context(this.#session, formula.source, evaluation, entry));
      } finally {
        this.#nested--;
      }
    };
    const settle = (outcome: FieldEntry['outcome']) => {
      entry.outcome = outcome;
      return null;
    };
    const compute = () =>
      attempt(
        () => andThen(evaluate(), (value) => settle({ value })),
        (error) => {
          if (error instanceof FormulaError) return settle({ error: inField(error, entry, field) });
          // A transient fault reaches those who wait now, and the next reader tries again.
          drop();
          return settle({ error });
        },
      );
    const result = this.#nested < NESTED_AT_ONCE ? compute() : Promise.resolve().then(compute);
    if (result instanceof Promise) entry.waiting = result;
  }
}

const titleOf = (object: HostValue) => `${object.type.name} ${object.key?.() ?? ''}`.trimEnd();

function newEntry(object: HostValue, field: UserField, reader: Context): FieldEntry {
  const depth = (reader.entry?.depth ?? 0) + 1;
  if (depth > LIMITS.fieldChain) {
    throw limitError('The chain of fields is too long', LIMITS.fieldChain, 'fields');
  }
  return { title: `${field.name} of ${titleOf(object)}`, trace: new Trace(), depth, waitsFor: [] };
}

function deliver({ trace, outcome }: FieldEntry, reader: Context): Value {
  reader.replay(trace);
  if ('error' in outcome!) throw outcome.error;
  return outcome!.value;
}

/** Names the field in which a fault arose, and drops the place, which means nothing to a reader. */
function inField(error: FormulaError, entry: FieldEntry, { name }: UserField): FormulaError {
  const { message, field, fatal, cause } = error;
  if (field !== undefined) return new FormulaError(message, { field, fatal, cause });
  return new FormulaError(`In ${entry.title}: ${message}`, { field: name, fatal, cause });
}

function refuseCycle(wanted: FieldEntry, reader: Context): void {
  // An entry that is neither done nor waiting is on the stack, so it is asking for itself.
  const loop = pathBetween(wanted, reader.entry) ?? (wanted.waiting ? undefined : [wanted]);
  if (!loop) return;
  // The message and the effects must not depend on which field of the loop was asked for first.
  for (const entry of loop) reader.replay(entry.trace);
  const titles = loop.map(({ title }) => title);
  const first = titles.indexOf(titles.reduce((a, b) => (b < a ? b : a)));
  const ordered = [...titles.slice(first), ...titles.slice(0, first)];
  const shown = ordered.length > LOOP_SHOWN ? [...ordered.slice(0, LOOP_SHOWN), '...'] : ordered;
  const message = `Fields depend on each other in a cycle: ${[...shown, ordered[0]].join(' -> ')}.`;
  throw new FormulaError(message, { field: ordered[0]!.split(' of ')[0], fatal: true });
}

function pathBetween(from: FieldEntry, to: FieldEntry | undefined): FieldEntry[] | undefined {
  const cameFrom = new Map<FieldEntry, FieldEntry | undefined>([[from, undefined]]);
  for (const entry of cameFrom.keys()) {
    for (const next of entry.waitsFor) if (!cameFrom.has(next)) cameFrom.set(next, entry);
  }
  if (!to || !cameFrom.has(to)) return undefined;
  const path: FieldEntry[] = [];
  for (let at: FieldEntry | undefined = to; at; at = cameFrom.get(at)) path.push(at);
  return path.reverse();
}
