import { UsageError } from '../../errors.ts';
import { displayOf, Quantity, quantity } from '../../formula/units/quantity.ts';
import type { Cell } from '../../output/layer.ts';
import { change } from '../../query/change.ts';
import type { ChangeResult, Outcome } from '../../query/change.ts';
import type { StatementStep } from '../definition/steps.ts';
import { inParts } from '../jobs/parts.ts';
import { withUnit } from '../sources/source.ts';
import { count, isLate } from './context.ts';
import type { Progress, StepContext } from './context.ts';
import { writeResultFiles } from './result-files.ts';

/** How long a statement runs before its job is saved, which shows that the job is alive. */
const TURN_MS = 60_000;

/** An UPDATE or a DELETE. The statement's own journal, under the step's mark, applies it once. */
export async function runStatement(context: StepContext<StatementStep>): Progress {
  const { step, state, db } = context;
  for (;;) {
    const { writing } = state;
    state.writing = true;
    await context.save();
    const deadline = Math.min(context.deadline, Date.now() + TURN_MS);
    const result = await change(db, step.subject, { job: state.mark, deadline }).catch(
      (error: unknown) => {
        // A mistake in the statement is found before its first write.
        if (error instanceof UsageError) state.writing = writing;
        throw error;
      },
    );
    if (result.finished) {
      await keepOutcomes(context, result);
      await writeResultFiles(context);
      return true;
    }
    if (isLate(context)) return false;
  }
}

/** A failed row's id is under `id`, so that an update or a delete step can load it. */
async function keepOutcomes(context: StepContext<StatementStep>, result: ChangeResult) {
  const { step, state, db, parts } = context;
  const units = new Map<string, string>();
  for (const { name, unit } of await db.records.fields(result.type)) {
    const one = unit === undefined ? undefined : quantity(1, unit);
    if (one instanceof Quantity) units.set(name.toLowerCase(), displayOf(one).unit);
  }
  const places = new Map<string, number>();
  const cellsOf = ({ included, changes }: Outcome) => {
    const cells = new Array<Cell>(places.size).fill(null);
    const set = (prefix: string, field: string, cell: Cell) => {
      const header = withUnit(prefix + field, units.get(field.toLowerCase()));
      if (!places.has(header)) places.set(header, places.size);
      cells[places.get(header)!] = cell;
    };
    for (const [field, cell] of Object.entries(included)) set('_old_', field, cell);
    for (const { field, from, to } of changes) {
      set('_old_', field, from);
      set('', field, to);
    }
    return cells;
  };
  async function* rows() {
    for await (const outcome of result.outcomes) yield { outcome, cells: cellsOf(outcome) };
  }

  Object.assign(state, { parts: 0, counts: {}, failures: [] });
  const changed = step.kind === 'sql_delete' ? 'deleted' : 'updated';
  let row = 0;
  for await (const part of inParts(rows(), context.rowsInPart)) {
    const [succeeded, failed]: [Cell[][], Cell[][]] = [[], []];
    for (const { outcome, cells } of part) {
      const { id, reason = '' } = outcome;
      const status = outcome.status === 'changed' ? changed : outcome.status;
      count(state, status, status === 'failed' ? `${id}: ${reason}` : undefined);
      if (status === 'failed') failed.push([++row, reason, id, ...cells]);
      else succeeded.push([++row, id, status, ...cells]);
    }
    await parts.putResults(state.parts++, { succeeded, failed });
  }
  state.columns = {
    succeeded: ['_row', '_id', '_status', ...places.keys()],
    failed: ['_row', '_error', 'id', ...places.keys()],
  };
}
