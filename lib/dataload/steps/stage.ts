import { WayleaveError } from '../../errors.ts';
import { inParts } from '../jobs/parts.ts';
import type { Layout, Source, SourceRow } from '../sources/source.ts';
import { isLate } from './context.ts';
import type { Progress, StepContext } from './context.ts';

/**
 * Puts a step's whole input aside before anything is done with it. A file that breaks off half way
 * then changes nothing, and a resumed step has the rows that it began with.
 */
export async function stage(
  context: StepContext,
  open: (resume?: { after: string; rows: number }) => Promise<Source>,
  { check, maxRows = Infinity }: { check: (layout: Layout) => unknown; maxRows?: number },
): Progress {
  const { state, parts } = context;
  if (state.staged?.complete) return true;
  const { lastId: after, rows = 0 } = state.staged ?? {};
  const source = await open(after === undefined ? undefined : { after, rows });
  await check(source.layout);
  if (!state.staged || after === undefined) {
    state.staged = { layout: source.layout, parts: 0, rows: 0 };
  }
  const { staged } = state;
  for await (const part of inParts(source.rows, context.rowsInPart)) {
    if (staged.rows + part.length > maxRows) {
      const limit = maxRows.toLocaleString('en');
      throw new WayleaveError(`${staged.layout.label} has over ${limit} rows. Split it.`);
    }
    await parts.putWork(`rows-${staged.parts}`, part);
    staged.parts++;
    staged.rows += part.length;
    staged.layout.hasCoverage ||= part.some(({ coverage }) => coverage !== undefined);
    staged.layout.hasFaults ||= part.some(({ fault }) => fault !== undefined);
    if (!source.resumable) continue;
    staged.lastId = part.at(-1)!.id;
    await context.save();
    if (isLate(context)) return false;
  }
  staged.complete = true;
  await context.save();
  return !isLate(context);
}

export const stagedRows = ({ parts }: StepContext, part: number): Promise<SourceRow[]> =>
  parts.getWork<SourceRow[]>(`rows-${part}`);
