/** A fault in what the user gave us. Its message is shown as it is, with no stack trace. */
export class WayleaveError extends Error {
  override name = 'WayleaveError';
}

/** One mistake in a user's file, and where it is. */
export interface Problem {
  file: string;
  /** The line of a text file or the row of a table, from 1. */
  line?: number;
  column?: number;
  message: string;
  /** The offending text with a caret under the place, on two lines. */
  excerpt?: string;
}

/** Every mistake that was found in a project or its network. Nothing was changed. */
export class InvalidProjectError extends WayleaveError {
  override name = 'InvalidProjectError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    const shown = problems.slice(0, PROBLEMS_SHOWN).map(describeProblem);
    const hidden = problems.length - shown.length;
    super([...shown, ...(hidden > 0 ? [`... and ${hidden} more`] : [])].join('\n'));
    this.problems = problems;
  }
}

/** A command or library call with the wrong arguments. */
export class UsageError extends WayleaveError {
  override name = 'UsageError';
}

/**
 * A fault of the machine or a service that may pass, such as throttling or a dropped connection.
 * It fails the step, to be retried, and is never recorded as a row's error.
 */
export class TransientError extends Error {
  override name = 'TransientError';
}

const PROBLEMS_SHOWN = 200;

export function describeProblem({ file, line, column, message, excerpt }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${place}: ${message}${excerpt ? `\n${excerpt.replace(/^/gm, '    ')}` : ''}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A refusal by the operating system, such as a full disk. Its message is fit to show. */
export const isSystemError = (error: unknown): error is Error & { syscall: unknown } =>
  error instanceof Error && 'syscall' in error;
