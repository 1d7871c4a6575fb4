import { WayleaveError } from '../../errors.ts';
import { Trace } from '../../formula/evaluate/context.ts';
import type { Value } from '../../formula/values/value.ts';

/** A row while it is being made. */
export class Draft {
  readonly trace = new Trace();
  readonly id: string;
  readonly self: Value;
  readonly #placesByCause = new Map<string, string[]>();

  constructor(id: string, self: Value) {
    this.id = id;
    this.self = self;
  }

  /** Each cause once, after the columns that it spoiled. */
  get error(): string | undefined {
    const causes = [...this.#placesByCause].map(([cause, at]) => `${at.join(', ')}: ${cause}`);
    return causes.length > 0 ? causes.join(' | ') : undefined;
  }

  /** Undefined when the work fails. The failure stays in this row. */
  async attempt<Out>(place: string, work: () => Out | Promise<Out>): Promise<Out | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof WayleaveError)) throw error;
      const cause = error.message.replace(/\s*\n\s*/g, ' ');
      this.#placesByCause.set(cause, [...(this.#placesByCause.get(cause) ?? []), place]);
      return undefined;
    }
  }
}
