import { UsageError } from '../errors.ts';
import { excerptOf, FormulaError } from '../formula/errors.ts';
import type { Span } from '../formula/errors.ts';

/** A mistake in a statement, found before any row was read or changed. */
export class StatementError extends UsageError {
  override name = 'StatementError';
  readonly span: Span;

  constructor(cause: string, statement: string, span: Span) {
    const line = statement.slice(0, span.start).split('\n').length;
    const place = statement.trim().includes('\n') ? `Line ${line}: ` : '';
    super(`${place}${cause}\n${excerptOf(statement, span).replace(/^/gm, '    ')}`);
    this.span = span;
  }

  /** A `mistake` with the statement's text under it. Any other error stays as it is. */
  static from(error: unknown, statement: string): unknown {
    const isMistake = error instanceof FormulaError && error.span;
    return isMistake ? new StatementError(error.message, statement, isMistake) : error;
  }
}

/** For code that knows the place, but not the text. */
export const mistake = ({ start, end }: Span, message: string): FormulaError =>
  new FormulaError(message, { span: { start, end } });
