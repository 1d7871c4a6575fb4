import type { Cell } from '../output/layer.ts';
import { COVERAGE } from './columns.ts';
import type { QueryColumn } from './columns.ts';
import type { Database } from './database.ts';
import { Execution } from './execution.ts';
import { candidates, scopeOf } from './picking.ts';
import type { Row } from './row.ts';
import { cellsOf, planSelect } from './select-plan.ts';
import { mistake, StatementError } from './statement-error.ts';
import { parseStatement } from './syntax/parse.ts';

export type { QueryColumn };

export interface QueryResult {
  columns: QueryColumn[];
  /** Read it once. */
  rows: AsyncIterable<QueryRow>;
  /** The rows come in the store's order, so `resume` can take up after any of them. */
  resumable: boolean;
}

export interface QueryRow {
  /** Empty for a group. */
  id: string;
  /** As a report's files hold them. Lists, maps and subqueries are JSON text. */
  cells: Cell[];
  /** Why a cell is empty, or why WHERE could not tell; or else a report's own `_error`. */
  error?: string;
  /** The error is this query's. */
  failed?: true;
  coverage?: number;
}

export interface SelectOptions {
  /** The run whose reports are read, where the statement names none. */
  run?: number;
  /** The last row that was read of a resumable query, and how many were. */
  resume?: { after: string; rows: number };
}

/** A mistake in the statement is a StatementError, thrown before any row is given. */
export async function select(
  db: Database,
  text: string,
  options: SelectOptions = {},
): Promise<QueryResult> {
  try {
    return await start(db, text, options);
  } catch (error) {
    throw StatementError.from(error, text);
  }
}

async function start(db: Database, text: string, { run, resume }: SelectOptions) {
  const statement = parseStatement(text);
  if (statement.kind !== 'select') throw mistake({ start: 0, end: 1 }, 'Expected SELECT.');
  const execution = new Execution(db, statement, { run });
  const source = await execution.source(statement.from, statement.run);
  const scope = scopeOf(statement);
  const plan = await planSelect(execution, statement, source);
  const { picking, isGrouped } = plan;
  const resumable = !isGrouped && picking.order.length === 0 && source.readOnly === undefined;
  if (resume) {
    if (!resumable) throw new RangeError('This query cannot be resumed.');
    Object.assign(picking, { offset: 0, limit: Math.max(0, picking.limit - resume.rows) });
  }
  const needsCoverage =
    plan.operands.some(({ readsLidar }) => readsLidar) &&
    !plan.columns.some(({ name }) => name === COVERAGE.name);
  const columns = needsCoverage ? [...plan.columns, COVERAGE] : plan.columns;

  const finish = async (row: Row): Promise<QueryRow> => {
    const cells = await cellsOf(row, columns);
    const result: QueryRow = { id: row.id, cells, ...(!isGrouped && source.doubtsOf?.(row)) };
    if (typeof row.coverage === 'number') result.coverage ??= row.coverage;
    const { error } = row;
    return error === undefined ? result : { ...result, error, failed: true };
  };
  async function* rows() {
    try {
      yield* plan.run(candidates(source, scope, picking.where, resume?.after), finish);
    } finally {
      for (const warning of execution.formulas.gaps.warnings) db.warnings.add(warning);
    }
  }
  const described = columns.map(({ name, type, unit, hint }) => ({ name, type, unit, hint }));
  return { columns: described, rows: rows(), resumable };
}
