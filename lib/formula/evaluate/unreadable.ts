import { WayleaveError } from '../../errors.ts';
import { FormulaError } from '../errors.ts';
import type { Effect } from './context.ts';

/** A failure to read LiDAR must reach the row: were `try` to catch it, it could pass for "clear". */
export function asUnreadable(error: unknown, effects: readonly Effect[] | undefined): unknown {
  if (!effects?.includes('lidar') || !(error instanceof WayleaveError)) return error;
  const { span, field } =
    error instanceof FormulaError ? error : { span: undefined, field: undefined };
  return new FormulaError(error.message, { span, field, fatal: true, cause: error });
}
