import { messageOf, TransientError, WayleaveError } from '../errors.ts';
import { didYouMean } from '../suggest.ts';

/** A stretch of a formula, in UTF-16 code units from 0. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface Details {
  span?: Span;
  field?: string;
  fatal?: boolean;
  cause?: unknown;
}

/** A formula that cannot be read or evaluated. */
export class FormulaError extends WayleaveError {
  override name = 'FormulaError';
  /** The place in the formula that was asked for. Every error that leaves a session has one. */
  readonly span: Span | undefined;
  /** The user-defined field in which the fault arose, when it is not in the formula itself. */
  readonly field: string | undefined;
  /** `try` does not catch it: a limit, a cycle, or data that could not be read. */
  readonly fatal: boolean;

  constructor(message: string, { span, field, fatal = false, cause }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.span = span;
    this.field = field;
    this.fatal = fatal;
  }
}

/** A formula asked for this error, so its message is the user's own and is left as it is. */
export class RaisedError extends FormulaError {}

/** Gives an error its place, unless it has one. Errors are shared between rows, so it is a copy. */
export function locate(error: unknown, span: Span): Error {
  if (error instanceof TransientError) return error;
  if (error instanceof FormulaError) {
    const { message, field, fatal, cause } = error;
    return error.span ? error : new FormulaError(message, { span, field, fatal, cause });
  }
  if (isStackOverflow(error)) {
    return new FormulaError('The formula is nested too deeply.', { span, fatal: true });
  }
  const fatal = !(error instanceof WayleaveError);
  return new FormulaError(messageOf(error), { span, fatal, cause: error });
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

/** The line of the formula that holds the span, and carets under it. */
export function excerptOf(source: string, { start, end }: Span): string {
  const lineStart = start === 0 ? 0 : source.lastIndexOf('\n', start - 1) + 1;
  const lineEnd = source.indexOf('\n', start);
  const from = Math.max(lineStart, start - 60);
  const to = Math.min(lineEnd < 0 ? source.length : lineEnd, from + 120);
  const carets = '^'.repeat(Math.max(1, Math.min(end, to) - start));
  return `${source.slice(from, to).replace(/\p{Cc}/gu, ' ')}\n${' '.repeat(start - from)}${carets}`;
}

/** As `didYouMean`, at a bounded cost: names and keys in a formula's data can be huge. */
export const suggestion = (name: string, known: Iterable<string>): string =>
  name.length > 60 ? '' : didYouMean(name, [...known].slice(0, 500));
