import { relative } from 'node:path';
import {
  InvalidProjectError,
  isSystemError,
  messageOf,
  TransientError,
  UsageError,
  WayleaveError,
} from '../errors.ts';

/** Users' text with the characters that a terminal would obey made harmless. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(data: unknown): void {
  process.stdout.write(`${JSON.stringify(data)}\n`);
}

/** Progress and notes, which must not mix with results. */
export function tell(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(warnings: Iterable<string>): void {
  for (const warning of new Set(warnings)) tell(`warning: ${warning}`);
}

/** From the working folder, when it lies within. */
export function shortPath(path: string): string {
  if (path.includes('://')) return path;
  const near = relative('.', path) || '.';
  return near.startsWith('..') ? path : near;
}

/** Says why a command failed, and gives its exit code. */
export function reportFailure(error: unknown): number {
  const isForeseen =
    error instanceof WayleaveError || error instanceof TransientError || isSystemError(error);
  if (process.env.WAYLEAVE_DEBUG && error instanceof Error) tell(error.stack ?? error.message);
  else if (error instanceof InvalidProjectError) tell(error.message);
  else
    tell(`error: ${messageOf(error)}${isForeseen ? '' : ' (set WAYLEAVE_DEBUG=1 to see where)'}`);
  return error instanceof InvalidProjectError || error instanceof UsageError ? 2 : 1;
}
