import { isDeepStrictEqual } from 'node:util';
import { withoutDefaults } from '../../network/defaults.ts';
import { withValue } from '../../network/fields.ts';
import type { DataRecord } from '../../network/records.ts';
import { inScope } from '../../network/store/items.ts';
import type { Stored } from '../../network/store/record-store.ts';
import type { Cell } from '../../output/layer.ts';
import { cellOf, columnOf, COVERAGE } from '../columns.ts';
import type { BoundColumn } from '../columns.ts';
import type { Execution } from '../execution.ts';
import { bindPicking, candidates, matches, pick, scopeOf } from '../picking.ts';
import type { Row } from '../row.ts';
import { cellsOf, subqueryOf } from '../select-plan.ts';
import { recordRow } from '../sources/records.ts';
import { mistake } from '../statement-error.ts';
import type { Change } from '../syntax/tree.ts';
import { RowTerms } from '../terms/operand.ts';
import { bindAssignments } from './assignments.ts';

/** What a statement means to do to one version of one record. */
export interface Intent {
  id: string;
  revision: number;
  /** Absent when there is nothing to do, or an error. */
  action?: 'update' | 'delete' | 'purge' | 'restore';
  /** For an update, the record as it should be. */
  record?: DataRecord;
  changes: { field: string; from: Cell; to: Cell }[];
  /** The values of INCLUDE FIELDS, before the change. */
  included: Record<string, Cell>;
  error?: string;
}

/** An UPDATE, DELETE or UNDELETE that has been checked. */
export interface ChangePlan {
  type: string;
  included: string[];
  /** It moves poles, each of which bears on whether the next may move. */
  moves: boolean;
  intents(): AsyncIterable<Intent>;
  /** For a newer version of a record. Undefined if the statement no longer picks it. */
  reconsider(stored: Stored): Promise<Intent | undefined>;
}

export async function planChange(execution: Execution, statement: Change): Promise<ChangePlan> {
  const { from, group, having, kind } = statement;
  const isReport = Object.keys(execution.db.project.settings.reports).some(
    (name) => name.toLowerCase() === from.text.toLowerCase(),
  );
  const source = await execution.source(from).catch((error: unknown) => {
    throw isReport ? mistake(from, "A report's rows are read-only.") : error;
  });
  if (source.readOnly !== undefined) throw mistake(from, source.readOnly);
  const grouping = group?.[0] ?? having;
  if (grouping) throw mistake(grouping, 'Only SELECT can group rows.');
  const scope = scopeOf(statement, kind === 'undelete' ? 'deleted' : 'live');
  const terms = new RowTerms(execution, source);
  const included: BoundColumn[] = [];
  for (const path of kind === 'update' ? statement.include : []) {
    const operand = await terms.bind(path);
    included.push(columnOf(operand.name, operand));
  }
  const settings = kind === 'update' ? await bindAssignments(statement.assignments, terms) : [];
  if (settings.some(({ readsLidar }) => readsLidar)) included.push(COVERAGE);
  const picking = await bindPicking(statement, terms, subqueryOf(execution));

  const update = async (row: Row, stored: Stored): Promise<Partial<Intent>> => {
    let { record } = stored;
    for (const setting of settings) {
      await row.attempt(setting.field, async () => {
        record = withValue(source.name, record, setting.field, await setting.valueOn(row));
      });
    }
    if (isDeepStrictEqual(withoutDefaults(record), withoutDefaults(stored.record))) return {};
    const after = recordRow({ ...stored, record });
    const changes: Intent['changes'] = [];
    for (const field of source.fields) {
      if (!field.stored) continue;
      const [from, to] = [
        await cellOf(field.read(row), field),
        await cellOf(field.read(after), field),
      ];
      if (from !== to) changes.push({ field: field.name, from, to });
    }
    return { action: 'update', record, changes };
  };
  const intentOf = async (row: Row): Promise<Intent> => {
    const stored = row.data as Stored;
    const work = kind === 'update' ? await update(row, stored) : binAction(statement, stored);
    const cells = await cellsOf(row, included);
    return {
      id: row.id,
      revision: stored.revision,
      changes: [],
      included: Object.fromEntries(included.map(({ name }, at) => [name, cells[at] ?? null])),
      ...(row.error === undefined ? work : { error: row.error }),
    };
  };
  return {
    type: source.name,
    included: [...new Set(included.map(({ name }) => name))].filter((name) => name !== 'id'),
    moves: source.name === 'Poles' && settings.some(({ field }) => field === 'x' || field === 'y'),
    intents: () => pick(candidates(source, scope, picking.where), picking, intentOf),
    async reconsider(stored) {
      execution.nextBatch();
      const row = recordRow(stored);
      return inScope(stored, scope) && (await matches(row, picking)) ? intentOf(row) : undefined;
    },
  };
}

function binAction(statement: Change, { deleted }: Stored): Pick<Intent, 'action'> {
  if (statement.kind !== 'delete') return deleted ? { action: 'restore' } : {};
  return statement.hard ? { action: 'purge' } : deleted ? {} : { action: 'delete' };
}
