import { FormulaError } from './errors.ts';

/** Each is far above real use. docs/formulas.md states them. */
export const LIMITS = {
  formulaLength: 20_000,
  brackets: 100,
  /** Operations that each wait for the next, as in `1 + 1 + 1 + …`. */
  chain: 500,
  /** Functions as values that call each other. */
  calls: 200,
  /** User-defined fields that each wait for the next, across objects. */
  fieldChain: 100_000,
  steps: 10_000_000,
  textLength: 1_000_000,
  /** Nested items count too. */
  listLength: 1_000_000,
  /** All the text in one list or map. */
  listText: 20_000_000,
  valueDepth: 100,
} as const;

export function limitError(what: string, limit: number, unit: string): FormulaError {
  const most = String(limit).replace(/\B(?=(\d{3})+$)/g, ',');
  return new FormulaError(`${what}: the limit is ${most} ${unit}.`, { fatal: true });
}

/** Call this before making a text, so that a huge one is refused at no cost. */
export function checkTextLength(length: number): void {
  if (length > LIMITS.textLength) {
    throw limitError('The text is too long', LIMITS.textLength, 'characters');
  }
}

/** Call this before making a list. */
export function checkListLength(length: number): void {
  if (length > LIMITS.listLength) {
    throw limitError('The list is too long', LIMITS.listLength, 'items');
  }
}
