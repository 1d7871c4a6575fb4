import { limitError, LIMITS } from '../limits.ts';
import { HostValue } from '../values/host.ts';
import type { Value } from '../values/value.ts';
import type { FieldEntry } from './field-cache.ts';
import { seededRandom } from './random.ts';
import type { Session } from './session.ts';

/** What a result rests on, besides its formula and object. A host may add marks such as "tile:a". */
export type Effect = 'lidar' | 'clock' | 'random' | 'custom' | `${string}:${string}`;

const WARNINGS_KEPT = 100;

/** The effects and warnings of an evaluation, whether or not it failed. Evaluations may share one. */
export class Trace {
  readonly effects = new Set<Effect>();
  readonly warnings = new Set<string>();

  warn(message: string): void {
    if (this.warnings.size < WARNINGS_KEPT) this.warnings.add(message);
  }

  include(other: Trace): void {
    for (const effect of other.effects) this.effects.add(effect);
    for (const warning of other.warnings) this.warn(warning);
  }
}

export interface Evaluation {
  /** The current object: a host value or a record. */
  readonly self?: Value;
  /** Names such as `value`, which hide the object's fields. */
  readonly variables?: ReadonlyMap<string, Value>;
  readonly trace?: Trace;
  /** Tells this evaluation's random numbers from others', such as a column's name or a row number. */
  readonly label?: string;
}

/** One evaluation of one formula, as a function or a field sees it. */
export class Context {
  readonly session: Session;
  /** The formula's text. */
  readonly source: string;
  readonly self: Value;
  readonly variables: ReadonlyMap<string, Value> | undefined;
  /** The user-defined field that is being computed, if any. */
  readonly entry: FieldEntry | undefined;
  /** How many functions as values are under way. */
  calls = 0;
  readonly #trace: Trace | undefined;
  readonly #label: string | undefined;

  #steps = 0;
  #random: (() => number) | undefined;

  constructor(session: Session, source: string, evaluation: Evaluation, entry?: FieldEntry) {
    this.session = session;
    this.self = evaluation.self ?? null;
    this.variables = evaluation.variables;
    this.entry = entry;
    this.#trace = evaluation.trace;
    this.#label = evaluation.label;
    this.source = source;
  }

  /** Whatever the session was given as its host. */
  get host(): unknown {
    return this.session.host;
  }

  /** The run's start, in milliseconds since the Unix epoch. */
  now(): number {
    this.mark('clock');
    return this.session.now;
  }

  /** From 0 up to 1. The sequence depends only on the run, the object and the formula. */
  random(): number {
    this.mark('random');
    const { self, session } = this;
    const object = self instanceof HostValue ? `${self.type.name} ${self.key?.() ?? ''}` : '';
    this.#random ??= seededRandom([session.seed, object, this.#label ?? '', this.source]);
    return this.#random();
  }

  mark(effect: Effect): void {
    this.#trace?.effects.add(effect);
  }

  warn(message: string): void {
    this.#trace?.warn(message);
  }

  /** Takes on the effects and warnings of work that was done once and is shared. */
  replay(trace: Trace): void {
    this.#trace?.include(trace);
  }

  /** Counts work towards the limit on steps. A function with a loop of its own calls this. */
  spend(steps: number): void {
    if ((this.#steps += steps) > LIMITS.steps) {
      throw limitError('The formula takes too long', LIMITS.steps, 'steps');
    }
  }
}
