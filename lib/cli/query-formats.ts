import { csvLine } from '../output/csv.ts';
import type { Cell } from '../output/layer.ts';
import { textChunks } from '../output/text-chunks.ts';
import { rowJson } from '../query/json-rows.ts';
import type { QueryColumn } from '../query/select.ts';
import { printable } from './terminal.ts';
import { tableLayout } from './text-table.ts';

export interface Printed {
  cells: Cell[];
  error?: string;
}

type Format = (columns: QueryColumn[], rows: AsyncIterable<Printed>) => AsyncIterable<Uint8Array>;

export const FORMATS = {
  table: (columns, rows) =>
    textChunks('', tableLines(columns, rows), (line) => `${printable(line)}\n`),
  csv: (columns, rows) =>
    textChunks(csvLine(columns.map(({ name }) => name)), rows, ({ cells }) => csvLine(cells)),
  json(columns, rows) {
    const jsonOf = rowJson(columns);
    const line = ({ cells, error }: Printed, at: number) =>
      `${at > 0 ? ',\n' : ''}${jsonOf(cells, error)}`;
    return textChunks('[', rows, line, ']\n');
  },
} satisfies Record<string, Format>;

/** The first rows decide the widths. A cell is never cut short, since it may be all that was asked. */
const SAMPLE = 200;

async function* tableLines(columns: QueryColumn[], rows: AsyncIterable<Printed>) {
  const headings = columns.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  const sample: Cell[][] = [];
  let layout: ReturnType<typeof tableLayout> | undefined;
  const start = () => {
    layout = tableLayout(headings, sample, Infinity);
    return [...layout.head, ...sample.map(layout.line)];
  };
  for await (const { cells } of rows) {
    if (layout) yield layout.line(cells);
    else if (sample.push(cells) === SAMPLE) yield* start();
  }
  if (!layout) yield* start();
}
