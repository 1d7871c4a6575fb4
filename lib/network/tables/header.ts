import { findUnit } from '../../formula/units/unit.ts';
import { quote } from '../../wording.ts';
import { numberStyleOf } from './numbers.ts';
import { badFile, TABLE_LIMITS } from './table.ts';
import type { Cell, SourceTable, TableHints, TableRow, TableSource } from './table.ts';
import { isWkt, readWkt } from './wkt.ts';

/** Rows of cells as they stand in a sheet or a text file: titles and gaps included. */
export interface Grid {
  /** The first rows that are not empty. */
  sample: TableRow[];
  usualDecimal: '.' | ',';
  warnings: string[];
  rows(): AsyncIterable<TableRow> | Iterable<TableRow>;
}

export const SAMPLE_ROWS = 2000;

export function tableOfGrid(grid: Grid, source: TableSource, hints: TableHints): SourceTable {
  const header = findHeader(grid.sample, source, hints);
  if (!header) {
    const wanted = source.header_row;
    throw badFile(source.file, wanted ? `Row ${wanted} holds no header.` : 'The file is empty.');
  }
  const width = widthOf(header.cells);
  if (width > TABLE_LIMITS.columns) {
    throw badFile(source.file, `There are over ${TABLE_LIMITS.columns} columns.`, header.row);
  }
  const body = grid.sample.filter(({ row }) => row > header.row);
  const units = unitsRowOf(body);
  const firstRow = (units ?? header).row + 1;
  const names = header.cells.slice(0, width).map((name, at) => {
    const unit = unitIn(units?.cells[at]);
    return `${name ?? `column_${at + 1}`}${unit && !String(name).includes(`(${unit})`) ? ` (${unit})` : ''}`;
  });
  const wktAt = names.findIndex(
    (name, at) => GEOMETRY_COLUMN.test(name) && body.some(({ cells }) => isWkt(cells[at])),
  );
  return {
    columns: names.filter((_, at) => at !== wktAt),
    headerRow: header.row,
    numbers: numberStyleOf(
      body.flatMap(({ cells }) => cells),
      grid.usualDecimal,
      source.decimal,
    ),
    spatial: wktAt >= 0,
    warnings: grid.warnings,
    async *rows() {
      for await (const found of grid.rows()) {
        if (found.row < firstRow) continue;
        const used = widthOf(found.cells);
        // Files that were joined end to end repeat their header.
        if (
          used === width &&
          found.cells.every((cell, at) => cell === (header.cells[at] ?? null))
        ) {
          continue;
        }
        if (used > width) {
          found.fault ??= describeExcess(found.cells[used - 1]!, width);
          found.excess = found.cells.slice(width, used);
        }
        while (found.cells.length < width) found.cells.push(null);
        found.cells.length = width;
        if (wktAt >= 0) takeGeometry(found, wktAt);
        yield found;
      }
    },
  };
}

/** The row of column names, under whatever titles and notes stand above it. */
export function findHeader(
  sample: readonly TableRow[],
  { header_row }: TableSource,
  { isKnownColumn }: TableHints,
): TableRow | undefined {
  if (header_row) return sample.find(({ row }) => row === header_row);
  const rows = sample.slice(0, ROWS_SEARCHED);
  const known = rows.map(
    ({ cells }) => cells.filter((cell) => typeof cell === 'string' && isKnownColumn?.(cell)).length,
  );
  const mostKnown = Math.max(...known);
  if (mostKnown >= 2) return rows[known.indexOf(mostKnown)];

  const filled = ({ cells }: TableRow) => cells.filter((cell) => cell !== null).length;
  const mostFilled = Math.max(...rows.map(filled));
  const candidates = rows.filter((row) => filled(row) > mostFilled / 2 && !isComment(row));
  const widths = candidates.map(({ cells }) => widthOf(cells)).sort((a, b) => a - b);
  const wide = candidates.find(({ cells }) => widthOf(cells) >= widths[widths.length >> 1]!);
  return wide?.cells.every((cell) => !/^[-+]?\d/.test(String(cell)))
    ? wide
    : (candidates[0] ?? rows[0]);
}

/** The number of cells up to the last that holds something. */
export function widthOf(cells: readonly Cell[]): number {
  return cells.findLastIndex((cell) => cell !== null) + 1;
}

const ROWS_SEARCHED = 50;
const GEOMETRY_COLUMN = /^(wkt|geometry|geom|the_geom|wkt_geom|shape)$/i;

const CURRENCY = /^\p{Sc}$/u;

const isComment = ({ cells }: TableRow) => /^#\s/.test(String(cells[0]));

/** A row under the header that holds only units, each above a number. */
function unitsRowOf([first, second]: readonly TableRow[]): TableRow | undefined {
  const isUnit = (cell: Cell, at: number) =>
    /^\D/.test(unitIn(cell)) &&
    (CURRENCY.test(unitIn(cell)) || findUnit(unitIn(cell)) !== undefined) &&
    /^[-+]?[\d.,]/.test(String(second?.cells[at]));
  const filled = first?.cells.flatMap((cell, at) => (unitIn(cell) ? [isUnit(cell, at)] : [])) ?? [];
  // Where no column has a unit, each has a dash.
  const isDashes = first?.cells.every((cell) => unitIn(cell) === '') && widthOf(first.cells) > 1;
  return isDashes || (filled.length > 0 && filled.every(Boolean)) ? first : undefined;
}

function unitIn(cell: Cell | undefined): string {
  const text = String(cell ?? '').replace(/^[([](.*)[)\]]$/, '$1');
  return text === '-' ? '' : text;
}

function describeExcess(last: Cell, width: number): string {
  return (
    `The row has ${quote(last)} beyond the header's ${width} columns. Name that column, ` +
    'or put quotes round any value that holds the separator.'
  );
}

function takeGeometry(row: TableRow, at: number): void {
  const [text] = row.cells.splice(at, 1);
  row.geometry = text == null ? null : readWkt(String(text));
  if (row.geometry === undefined) {
    row.fault ??= `${quote(text!)} is not a point, line or polygon in well-known text.`;
  }
}
