import { quote } from '../../wording.ts';
import { probe } from '../check/probe.ts';
import { FormulaError, suggestion } from '../errors.ts';
import type { Context } from '../evaluate/context.ts';
import { counted } from '../evaluate/scope.ts';
import { defineFunction, family } from '../registry/declaration.ts';
import { P } from '../registry/parameter-types.ts';
import { eitherOf, itemOf, T, type Type } from '../types.ts';
import { compare, equal, equalOrMismatch } from '../values/compare.ts';
import { toText } from '../values/text.ts';
import { describeValue } from '../values/type-of.ts';
import { entryOf, isRecord, type List, type RecordValue, type Value } from '../values/value.ts';

const MATCHES = ['exact', 'up_to', 'from'] as const;
type Match = (typeof MATCHES)[number];

const BANDS = '[{up_to: 1kV, gap: 1m}, {up_to: 33kV, gap: 3m}]';

export const lookupFunctions = family('Tables', [
  defineFunction({
    name: 'lookup',
    summary:
      'Finds a row of a table by a key or by the band that holds it. ' +
      'No match is an error unless there is a default, and so are matching rows that disagree.',
    parameters: {
      table: { type: P.list, nulls: 'error', about: 'Such as $tables.clearances: a list of maps.' },
      key_column: { type: P.text, nulls: 'error', about: 'The column to search.' },
      key: { type: P.any, broadcasts: true, about: 'What to look for. Null matches nothing.' },
      result_column: {
        type: P.text,
        optional: true,
        about: 'The column to give. Without it, the row.',
      },
      match: {
        type: P.choice('match', MATCHES),
        default: 'exact',
        about:
          '"up_to" reads the column as the top of each band, and "from" as the bottom, both included. ' +
          'The rows may be in any order.',
      },
      default: {
        type: P.any,
        optional: true,
        named: true,
        about: 'The result when no row matches.',
      },
    },
    returns(args) {
      const row = itemOf(args.table) ?? T.any;
      probe([args.key, columnType(row, args.key_column)], ([a, b]) => equalOrMismatch(a!, b!));
      const found = args.result_column.kind === 'null' ? row : columnType(row, args.result_column);
      return eitherOf([found, args.default]);
    },
    constantTime: true,
    examples: [
      { formula: `lookup(${BANDS}, "up_to", 22kV, "gap", match: "up_to")`, result: '3m' },
      {
        formula: 'lookup([{tree: "oak", growth: 0.4m}], "tree", "elm", "growth", default: 1m)',
        result: '1m',
      },
    ],
    run({ table, key_column, key, result_column, match, default: fallback }, context) {
      const rows = key === null ? [] : matchingRows(table, key_column, key, match, context);
      const results = rows.map((row) =>
        result_column === undefined ? row : cell(row, result_column),
      );
      const [first] = results;
      context.spend(rows.length);
      const wanted = () =>
        `${key_column} ${match === 'exact' ? 'equal to' : 'covering'} ${key === null ? 'null' : quote(toText(key))}`;
      if (first === undefined || first === null) {
        if (fallback !== undefined) return fallback;
        const fault =
          first === null
            ? `The row with ${wanted()} has no ${result_column}`
            : `No row has ${wanted()}`;
        throw new FormulaError(`${fault}. Complete the table, or give a default.`);
      }
      if (results.slice(1).every((result) => equal(counted(result, context), first))) return first;
      throw new FormulaError(`${rows.length} rows have ${wanted()}, and they disagree.`);
    },
  }),
]);

/** For each table and column, the rows by their text, so that a large table is read once. */
const indexes = new WeakMap<List, Map<string, Map<string, RecordValue[]>>>();

function matchingRows(
  table: List,
  column: string,
  key: Value,
  match: Match,
  context: Context,
): RecordValue[] {
  if (match === 'exact' && typeof key === 'string') return indexOf(table, column).get(key) ?? [];
  context.spend(table.length);
  const rows = rowsOf(table).filter((row) => cell(row, column) !== null);
  if (match === 'exact') return rows.filter((row) => equalOrMismatch(cell(row, column), key));
  const side = match === 'up_to' ? 1 : -1;
  const beyond = (row: RecordValue, than: Value) => side * compare(cell(row, column), than);
  const covering = rows.filter((row) => beyond(row, key) >= 0);
  if (covering.length === 0) return [];
  const nearest = covering.reduce((best, row) =>
    beyond(row, cell(best, column)) < 0 ? row : best,
  );
  return covering.filter((row) => beyond(row, cell(nearest, column)) === 0);
}

function indexOf(table: List, column: string): Map<string, RecordValue[]> {
  const columns = indexes.get(table) ?? new Map<string, Map<string, RecordValue[]>>();
  indexes.set(table, columns);
  let index = columns.get(column);
  if (!index) {
    index = new Map();
    for (const row of rowsOf(table)) {
      const key = cell(row, column);
      // A file's column of codes may have been read as numbers.
      if (typeof key !== 'string' && typeof key !== 'number') continue;
      if (!index.get(String(key))?.push(row)) index.set(String(key), [row]);
    }
    columns.set(column, index);
  }
  return index;
}

function rowsOf(table: List): readonly RecordValue[] {
  if (table.every(isRecord)) return table;
  const stray = table.find((row) => !isRecord(row)) ?? null;
  throw new FormulaError(`Each row of a table must be a map, not ${describeValue(stray)}.`);
}

function cell<Cell>(row: ReadonlyMap<string, Cell>, column: string): Cell {
  const found = entryOf(row, column);
  if (found !== undefined) return found;
  throw new FormulaError(
    `The table has no column ${quote(column)}.${suggestion(column, row.keys())}`,
  );
}

function columnType(row: Type, { constant: name }: Type): Type {
  return row.kind === 'record' && row.fields && typeof name === 'string'
    ? cell(row.fields, name)
    : T.any;
}
