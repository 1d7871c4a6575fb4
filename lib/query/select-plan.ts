import { WayleaveError } from '../errors.ts';
import type { Span } from '../formula/errors.ts';
import { limitError, LIMITS } from '../formula/limits.ts';
import type { Cell } from '../output/layer.ts';
import { quote } from '../wording.ts';
import { columnOf } from './columns.ts';
import type { BoundColumn } from './columns.ts';
import type { Execution } from './execution.ts';
import { Groups, isTotal } from './groups.ts';
import { hintNamed } from './hints.ts';
import { rowJson } from './json-rows.ts';
import { bindPicking, candidates, pick, scopeOf } from './picking.ts';
import type { Picking } from './picking.ts';
import type { Row } from './row.ts';
import { childrenNamed } from './sources/children.ts';
import type { RowType } from './sources/source.ts';
import { mistake } from './statement-error.ts';
import type { Column, Path, Select, Term } from './syntax/tree.ts';
import type { Subquery } from './terms/conditions.ts';
import { RowTerms, withAliases } from './terms/operand.ts';
import type { Operand, Terms } from './terms/operand.ts';
import { keyOf, plainOf, valueOfKey } from './terms/scalars.ts';

type Rows = Iterable<Row> | AsyncIterable<Row>;

/** A SELECT that has been checked. */
export interface SelectPlan {
  columns: BoundColumn[];
  /** Those of the columns that are terms. */
  operands: Operand[];
  /** How the source's rows are picked, before any grouping. */
  picking: Picking;
  isGrouped: boolean;
  run<Out>(rows: Rows, finish: (row: Row) => Promise<Out>): AsyncIterable<Out>;
}

export async function planSelect(
  execution: Execution,
  select: Select,
  rows: RowType,
  nested = false,
): Promise<SelectPlan> {
  const listed = namedColumns(select, rows);
  const aliasesOf = (keep: (term: Term) => boolean) =>
    new Map(
      listed.flatMap((column): [string, Term][] =>
        column.kind === 'term' && column.alias && keep(column.term)
          ? [[column.alias.text.toLowerCase(), column.term]]
          : [],
      ),
    );
  const own = new RowTerms(execution, rows);
  const members = withAliases(
    own,
    aliasesOf((term) => !isTotal(term)),
  );
  const totals = [...listed, ...(select.order ?? [])].some((c) => 'term' in c && isTotal(c.term));
  const groups =
    select.group || select.having || totals
      ? await Groups.by(select.group ?? [], members)
      : undefined;

  const [columns, operands]: [BoundColumn[], Operand[]] = [[], []];
  for (const column of listed) {
    if (column.kind === 'term') {
      const operand = await (groups ?? own).bind(column.term);
      const name = column.alias?.text ?? operand.name;
      operands.push(operand);
      add(columns, columnOf(name, operand, column.hint && hintNamed(column.hint)), column);
    } else if (groups) throw mistake(column, 'A query with totals cannot have a subquery.');
    else add(columns, await childColumn(execution, column, rows), column);
  }

  const subquery = subqueryOf(execution);
  const bind = async (clauses: Parameters<typeof bindPicking>[0], terms: Terms) => ({
    ...(await bindPicking(clauses, terms, subquery)),
    nested,
  });
  const picking = await bind(groups ? { where: select.where } : select, members);
  const plan = { columns, operands, picking, isGrouped: groups !== undefined };
  if (!groups) return { ...plan, run: (found, finish) => pick(found, picking, finish) };
  const having = await bind(
    { ...select, where: select.having },
    withAliases(
      groups,
      aliasesOf(() => true),
    ),
  );
  return { ...plan, run: (found, finish) => pick(groups.of(found, picking), having, finish) };
}

export async function cellsOf(row: Row, columns: readonly BoundColumn[]): Promise<Cell[]> {
  const cells: Cell[] = [];
  for (const column of columns) {
    cells.push((await row.attempt(column.name, () => column.cellOf(row))) ?? null);
  }
  return cells;
}

export function subqueryOf(execution: Execution): Subquery {
  return async (select) => {
    const [column, second] = select.columns;
    if (column?.kind !== 'term' || second) {
      throw mistake(second ?? column!, 'The query after IN selects one field or formula.');
    }
    const source = await execution.source(select.from, select.run);
    const plan = await planSelect(execution, select, source);
    const operand = plan.operands.at(-1)!;
    const rows = candidates(source, scopeOf(select), plan.picking.where);
    const keys = new Map<string, ReturnType<typeof keyOf>>();
    const found = plan.run(rows, async (row) => {
      const key = await row.attempt(operand.name, async () =>
        keyOf(await plainOf(await operand.read(row))),
      );
      if (row.error === undefined) return key ?? null;
      throw new WayleaveError(`The query after IN failed on ${quote(row.id)}: ${row.error}`);
    });
    for await (const key of found) {
      if (key !== null && keys.set(JSON.stringify(key), key).size > LIMITS.listLength) {
        throw limitError('The query after IN gives too much', LIMITS.listLength, 'values');
      }
    }
    return { operand, values: [...keys.values()].map(valueOfKey) };
  };
}

type Listed = Exclude<Column, { kind: 'all' }>;

/** With `*` spelt out, formulas numbered, and an id before columns that are all formulas. */
function namedColumns({ columns, group }: Select, rows: RowType): Listed[] {
  const fieldAt = (text: string, { start, end }: Span): Listed => {
    const term: Path = { kind: 'path', names: [{ text, start, end }], start, end };
    return { kind: 'term', term, start, end };
  };
  const isFormula = (term?: Term): boolean =>
    term?.kind === 'formula' || (term?.kind === 'total' && isFormula(term.of));
  let unnamed = 0;
  const listed = columns.flatMap((column): Listed[] => {
    const { start, end } = column;
    if (column.kind === 'all') {
      if (rows.fields.length === 0) throw mistake(column, `Name the fields of ${rows.name}.`);
      return rows.fields.flatMap(({ name, unlisted }) => (unlisted ? [] : fieldAt(name, column)));
    }
    if (column.kind !== 'term' || column.alias || !isFormula(column.term)) return [column];
    return [{ ...column, alias: { text: `Formula${++unnamed}`, start, end } }];
  });
  const needsId =
    !group &&
    rows.fields.length > 0 &&
    listed.every(
      (c) => c.kind === 'term' && c.term.kind === 'formula' && !/^id$/i.test(c.alias!.text),
    );
  return needsId ? [fieldAt('id', columns[0]!), ...listed] : listed;
}

function add(columns: BoundColumn[], column: BoundColumn, place: Listed): void {
  if (columns.some(({ name }) => name === column.name)) {
    const message = `Two columns are called ${quote(column.name)}. Give one another name.`;
    throw mistake(place.alias ?? place, message);
  }
  columns.push(column);
}

async function childColumn(
  execution: Execution,
  { select, alias }: Column & { kind: 'children' },
  parent: RowType,
): Promise<BoundColumn> {
  if (select.run) throw mistake(select.run, 'Only a report has runs.');
  const children = await childrenNamed(execution, parent, select.from);
  const plan = await planSelect(execution, select, children.source, true);
  const scope = scopeOf(select);
  const name = alias?.text ?? children.source.name;
  const jsonOf = rowJson(plan.columns);
  return {
    name,
    type: 'json',
    async cellOf(row) {
      const rows = plan.run(await children.of(row, scope), async (child) => ({
        id: child.id,
        cells: await cellsOf(child, plan.columns),
        error: child.error,
      }));
      const texts: string[] = [];
      for await (const { id, cells, error } of rows) {
        texts.push(jsonOf(cells, error));
        if (error !== undefined) await row.attempt(`${name} ${id}`, () => fail(error));
      }
      return `[${texts.join(',')}]`;
    },
  };
}

function fail(message: string): never {
  throw new WayleaveError(message);
}
