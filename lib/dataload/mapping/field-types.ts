import { describeProblem } from '../../errors.ts';
import { builtInsOf } from '../../network/built-in-fields.ts';
import type { FieldInfo } from '../../network/fields.ts';
import { ExtraColumn } from '../../network/reading/extra-column.ts';
import { Findings } from '../../network/reading/findings.ts';
import { didYouMean } from '../../suggest.ts';
import type { Layout } from '../sources/source.ts';
import type { StepContext } from '../steps/context.ts';
import { stagedRows } from '../steps/stage.ts';
import { numberStyleFor } from './target-readers.ts';
import type { Target } from './targets.ts';

/**
 * The type of each extra field. One that the store has keeps its type, so a few corrected rows are
 * read as the whole file was. A new one gets the type that all its column's cells share.
 */
export function fieldTypes(
  context: StepContext,
  type: string,
  layout: Layout,
  targets: readonly Target[],
): Promise<FieldInfo[]> {
  return context.parts.keptWork('types', async () => {
    const stored = (await context.db.records.fields(type)).filter(({ builtIn }) => !builtIn);
    const isStored = ({ name }: Target) =>
      stored.some((field) => field.name.toLowerCase() === name.toLowerCase());
    const added = targets.filter((target) => !target.builtIn && !isStored(target));
    warnOfNearMisses(context, type, added, targets);
    const columns = added.filter(isPlain).map((target) => {
      const style = numberStyleFor(target, layout);
      return new ExtraColumn({ ...target.column, at: target.at! }, style, undefined);
    });
    const texts = new Set<ExtraColumn>();
    const parts = columns.length > 0 ? context.state.staged!.parts : 0;
    for (let part = 0; part < parts; part++) {
      for (const { row, cells, fault } of await stagedRows(context, part)) {
        for (const column of fault ? [] : columns) {
          const cell = cells[column.column.at] ?? null;
          if (layout.units && typeof cell === 'string') texts.add(column);
          else column.observe(cell, row);
        }
      }
    }
    const findings = new Findings();
    for (const column of columns) column.settle(layout.label, findings);
    for (const warning of findings.warnings) {
      const advice = 'set "type: number" under its mapping to reject such rows.';
      context.warn(describeProblem(warning).replace(/set "types: .*$/, advice));
    }
    const infoOf = (column: ExtraColumn): FieldInfo =>
      texts.has(column) ? { name: column.info.name, type: 'text' } : column.info;
    return [...stored, ...columns.map(infoOf)];
  });
}

const isPlain = ({ at, mapping: { type, transform, lookup, date_format } }: Target) =>
  at !== undefined && (type ?? transform ?? lookup ?? date_format) === undefined;

/** A misspelt `height` would quietly be a new field, and the old height would stand. */
function warnOfNearMisses(
  { warn }: StepContext,
  type: string,
  added: readonly Target[],
  targets: readonly Target[],
): void {
  const unset = builtInsOf(type)
    .map(({ name }) => name)
    .filter((name) => name.length > 4 && !targets.some((target) => target.name === name));
  for (const { name } of added) {
    const hint = didYouMean(name, unset);
    if (hint) warn(`${name} is a new field of ${type}.${hint}`);
  }
}
