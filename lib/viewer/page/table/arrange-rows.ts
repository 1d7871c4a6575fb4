import { compareIds } from '../../../id-order.ts';
import type { CellValue, ColumnInfo, TableRow } from '../../api.ts';
import { lacksLidar } from '../wording.ts';

interface Order {
  sort?: string;
  isDescending?: boolean;
}

/** Words in a filter that pick rows by what is wrong with them. */
export const FLAGS = {
  'is:error': (row: TableRow) => row.error !== undefined,
  'is:unsurveyed': lacksLidar,
};

type Test = (row: TableRow) => boolean;
type Reader = (row: TableRow) => CellValue;

const TERM = /(?:("[^"]*"|[^\s<>=!"]+)\s*(<=|>=|!=|<|>|=)\s*)?("[^"]*"|\S+)/g;

export function filterRows(
  rows: readonly TableRow[],
  columns: readonly ColumnInfo[],
  filter = '',
): { rows: readonly TableRow[]; mistake?: string } {
  const tests: Test[] = [];
  for (const [, name, operator, word] of filter.toLowerCase().matchAll(TERM)) {
    const test = testOf(columns, name && unquoted(name), operator, unquoted(word!));
    // A filter that is not understood hides nothing.
    if (typeof test === 'string') return { rows, mistake: test };
    tests.push(test);
  }
  return { rows: tests.length > 0 ? rows.filter((row) => tests.every((test) => test(row))) : rows };
}

/** Empty cells come last, whichever the direction. Equal rows stay in the order of their ids. */
export function sortRows(
  rows: readonly TableRow[],
  columns: readonly ColumnInfo[],
  { sort, isDescending }: Order,
): readonly TableRow[] {
  const read = sort === undefined ? undefined : readerOf(columns, sort);
  if (!read) return rows;
  const sign = isDescending ? -1 : 1;
  const keyed = rows.map((row) => ({ row, key: read(row) }));
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    if (typeof a === 'number' && typeof b === 'number') return sign * (a - b);
    return sign * compareIds(String(a), String(b));
  });
  return keyed.map(({ row }) => row);
}

/** A row's value in a column, as it is shown. Rows with errors have the least `_coverage`. */
export function readerOf(columns: readonly ColumnInfo[], name: string): Reader | undefined {
  if (name === 'id') return ({ id }) => id;
  if (name === '_coverage') {
    return ({ coverage, error }) => (error ? -1 : coverage === null ? 0 : (coverage ?? 1));
  }
  const at = columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase());
  return at < 0 ? undefined : (row) => row.details?.[at]?.text ?? row.cells[at] ?? null;
}

function testOf(
  columns: readonly ColumnInfo[],
  name: string | undefined,
  operator: string | undefined,
  word: string,
): Test | string {
  if (name === undefined) {
    if (Object.hasOwn(FLAGS, word)) return FLAGS[word as keyof typeof FLAGS];
    if (/^(.*[^<>=!])?[<>=!]+$/.test(word)) return 'Finish the comparison, such as: gap < 4';
    return (row) => textOf(row).includes(word);
  }
  const read = readerOf(columns, name);
  if (!read) return `There is no column named ${name}.`;
  const number = word.trim() === '' ? NaN : Number(word);
  const column = columns.find((one) => one.name.toLowerCase() === name);
  if ((column?.isNumeric || name === '_coverage') && Number.isNaN(number)) {
    return `Compare ${name} with a plain number${column?.unit ? `, in ${column.unit}` : ''}.`;
  }
  return (row) => {
    const value = read(row);
    // An unknown value might well match, and must not drop out of a list of work.
    if (value === null) return operator === '!=' || row.error !== undefined || lacksLidar(row);
    const order =
      typeof value === 'number' ? value - number : compareIds(String(value).toLowerCase(), word);
    if (operator === '!=') return order !== 0;
    return operator!.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
  };
}

const texts = new WeakMap<TableRow, string>();

function textOf(row: TableRow): string {
  let text = texts.get(row);
  if (text === undefined) {
    texts.set(row, (text = [row.id, ...row.cells, row.error].join('\n').toLowerCase()));
  }
  return text;
}

const unquoted = (word: string) => word.replace(/^"(.*)"$/s, '$1');
