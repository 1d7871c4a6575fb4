import { csvCell } from '../../output/csv.ts';
import type { Cell } from '../../output/layer.ts';
import { inFolder } from '../files.ts';
import type { ResultRows } from '../jobs/parts.ts';
import type { StepContext } from './context.ts';

export interface Dialect {
  /** With a comma as the decimal mark, semicolons separate the cells. */
  decimal: '.' | ',';
  /** A byte-order mark tells a spreadsheet, and overrules a step's `encoding`. */
  marked?: boolean;
}

/** Numbers are written as the input wrote them, so that a corrected row is read as before. */
export async function writeResultFiles(
  context: StepContext,
  { decimal = '.', withSucceeded = true }: Partial<Dialect> & { withSucceeded?: boolean } = {},
): Promise<void> {
  const { dataload, job, state, parts, files } = context;
  const write = async (which: keyof ResultRows) => {
    const path = inFolder(dataload.results, `${job.series}-${job.id}/${state.name}.${which}.csv`);
    const isEmpty = which === 'failed' && !state.counts.failed;
    const rows = parts.results(which, isEmpty ? 0 : state.parts);
    await files.write(path, csvOf(state.columns![which], rows, { decimal, marked: true }));
    return path;
  };
  const failed = await write('failed');
  state.results = { succeeded: withSucceeded ? await write('succeeded') : undefined, failed };
}

export async function* csvOf(
  columns: readonly string[],
  batches: AsyncIterable<readonly (readonly Cell[])[]>,
  { decimal, marked }: Dialect,
): AsyncGenerator<Uint8Array> {
  const delimiter = decimal === ',' ? ';' : ',';
  const textOf = (cell: Cell) => {
    if (typeof cell === 'number' && decimal === ',') return String(cell).replace('.', ',');
    if (typeof cell !== 'string' || !NUMBER.test(cell)) return csvCell(cell);
    // A spreadsheet runs no number, so a minus sign needs no guard.
    return cell.includes(delimiter) ? `"${cell}"` : cell;
  };
  const lineOf = (cells: readonly Cell[]) => {
    const missing = delimiter.repeat(Math.max(0, columns.length - cells.length));
    return `${cells.map(textOf).join(delimiter) + missing || '""'}\n`;
  };
  yield Buffer.from((marked ? '\uFEFF' : '') + lineOf(columns));
  for await (const rows of batches) yield Buffer.from(rows.map(lineOf).join(''));
}

const NUMBER = /^-?\d[\d.,]*$/;
