import { mapConcurrently } from '../../concurrency.ts';
import type { Pole, Span } from '../../network/records.ts';
import type { Stored } from '../../network/store/record-store.ts';
import { recordProblems } from '../../network/validation.ts';
import { quote } from '../../wording.ts';
import type { StepContext } from './context.ts';
import type { Verdict } from './decide.ts';

/**
 * Each moved pole has been checked against the stored poles, but not against the others that the
 * same part moves. This fails the later of two that would spoil the span between them.
 */
export async function withMovesChecked(
  { db, project }: StepContext,
  verdicts: readonly Verdict[],
  stored: readonly (Stored | undefined)[],
): Promise<Verdict[]> {
  const moves = verdicts.flatMap(({ change }, at) => {
    const [pole, old] = [change?.record, stored[at]?.record] as (Pole | undefined)[];
    return pole && old && (pole.x !== old.x || pole.y !== old.y) ? [{ at, pole }] : [];
  });
  const spans = await mapConcurrently(moves, 32, ({ pole }) => db.records.spansOf(pole.id));
  const moved = new Map<string, Pole>();
  const checked = [...verdicts];
  for (const [index, { at, pole }] of moves.entries()) {
    const poleAt = (id: string) => (id === pole.id ? pole : moved.get(id));
    const surroundings = { ...project.settings, poleAt, hasSpan: () => true };
    const problems = spans[index]!.flatMap(({ record: { id, pole1, pole2 } }) => {
      const span: Span = { id, pole1, pole2, fields: {} };
      const found = poleAt(pole1) && poleAt(pole2) && recordProblems('Spans', span, surroundings);
      return (found ?? []).map((problem) => `Span ${quote(id)}: ${problem}`);
    });
    if (problems.length === 0) moved.set(pole.id, pole);
    else checked[at] = { status: 'failed', id: pole.id, reason: problems.join(' ') };
  }
  return checked;
}
