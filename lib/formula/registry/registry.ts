import { UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { FormulaError } from '../errors.ts';
import type { FormulaFunction } from './declaration.ts';

/** The functions that formulas can call, by name in any case. */
export class Registry {
  readonly #byName = new Map<string, FormulaFunction>();

  constructor(functions: Iterable<FormulaFunction> = []) {
    for (const declared of functions) this.#add(declared);
  }

  /** Adds a user's function. Its calls are marked 'custom', since its code can change unseen. */
  register(declared: FormulaFunction): void {
    this.#add({ family: 'Custom', ...declared, effects: [...(declared.effects ?? []), 'custom'] });
  }

  find(name: string): FormulaFunction | undefined {
    return this.#byName.get(name.toLowerCase());
  }

  /** Each function once, in the order added. */
  all(): FormulaFunction[] {
    return [...new Set(this.#byName.values())];
  }

  unknown(name: string): FormulaError {
    return new FormulaError(
      `Unknown function ${quote(name)}.${didYouMean(name, this.#byName.keys())}`,
    );
  }

  #add(declared: FormulaFunction): void {
    const names = [declared.name, ...(declared.aliases ?? [])];
    for (const name of names) {
      if (!/^[a-z_]\w*$/i.test(name)) {
        throw new UsageError(`${quote(name)} cannot name a function: use letters, digits and _.`);
      }
      if (this.find(name))
        throw new UsageError(`There is already a function named ${quote(name)}.`);
    }
    for (const name of names) this.#byName.set(name.toLowerCase(), declared);
  }
}
