import { Parser } from 'csv-parse';
import type { CsvError } from 'csv-parse';
import { InvalidProjectError } from '../../errors.ts';
import { createDecoder, FALLBACK_ENCODING, unicodeForm } from '../../text-encoding.ts';
import type { ProjectFiles } from '../project-files.ts';
import { findHeader, SAMPLE_ROWS, tableOfGrid, widthOf } from './header.ts';
import { badFile, TABLE_LIMITS, textCell } from './table.ts';
import type { SourceTable, TableHints, TableRow, TableSource } from './table.ts';
import { decodePieces, encodingOf, PIECE } from './text-stream.ts';

/** Delimited text, streamed. `head` is the start of the file, from which its form is told. */
export async function readCsv(
  files: ProjectFiles,
  source: TableSource,
  hints: TableHints,
  head: Uint8Array,
): Promise<SourceTable> {
  const { file } = source;
  const stated = unicodeForm(head, source.encoding) ?? source.encoding;
  if (createDecoder(stated ?? 'utf-8')(head, false).includes('\0')) {
    throw badFile(
      file,
      `It holds zero bytes, so is not a table in a known format. Use ${FORMATS}.`,
    );
  }
  const encoding = stated ?? (await encodingOf(files, file));
  const start = createDecoder(encoding)(head, false);

  const declared = /^"?sep=(.)"?[,;\t]*\r?$/im.exec(start.slice(0, start.search(/\r|\n|$/)))?.[1];
  const delimiter = source.delimiter ?? declared ?? (await guessDelimiter(start, source, hints));
  const rows = () =>
    parseRows(decodePieces(files.stream(file), encoding), delimiter, file, !!declared);
  const guessed = !stated && encoding === FALLBACK_ENCODING;
  return tableOfGrid(
    {
      sample: await sampleOf(rows(), SAMPLE_ROWS),
      usualDecimal: delimiter === ';' ? ',' : '.',
      warnings: guessed ? [GUESSED_ENCODING] : [],
      rows,
    },
    source,
    hints,
  );
}

const FORMATS = 'CSV, TSV, xlsx, GeoJSON, FlatGeobuf, Shapefile or KML';
const GUESSED_ENCODING =
  'The file is not UTF-8, so it was read as Windows-1252. If its letters look wrong, set its encoding.';

/** The separator under which most rows fit their header. A comma loses ties: it may be a decimal. */
async function guessDelimiter(start: string, source: TableSource, hints: TableHints) {
  let best = { delimiter: ',', score: -Infinity };
  for (const delimiter of ['\t', ';', '|', ',']) {
    const parsed = parseRows([start.slice(0, PIECE)], delimiter, source.file, false);
    const rows = await sampleOf(parsed, 100).catch(() => []);
    const header = findHeader(rows, source, hints);
    if (!header || widthOf(header.cells) < 2) continue;
    const known = header.cells.filter((cell) => hints.isKnownColumn?.(String(cell))).length;
    const fitting = rows.filter(
      ({ row, cells }) =>
        row > header.row && cells.length > 1 && widthOf(cells) <= header.cells.length,
    );
    const score = known * rows.length + fitting.length;
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

async function sampleOf(rows: AsyncIterable<TableRow>, size: number): Promise<TableRow[]> {
  const sample: TableRow[] = [];
  try {
    for await (const row of rows) if (sample.push(row) === size) break;
  } catch (error) {
    // Reading the rows meets the fault again, after the bad rows that come before it.
    if (sample.length === 0 || !(error instanceof InvalidProjectError)) throw error;
  }
  return sample;
}

async function* parseRows(
  text: AsyncIterable<string> | Iterable<string>,
  delimiter: string,
  file: string,
  skipFirstLine: boolean,
): AsyncGenerator<TableRow> {
  const rows: TableRow[] = [];
  let line = 1;
  let [width, ragged, ending] = [0, false, false];
  const parser = new Parser({
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: TABLE_LIMITS.rowBytes,
    on_record(record: string[]) {
      const row: TableRow = { row: line++, cells: record.map(cellOf) };
      for (const value of record) {
        if (!/[\r\n]/.test(value)) continue;
        line += value.match(/\r\n|\r|\n/g)!.length;
        if (value.startsWith('"') && swallowsRows(value, delimiter)) row.fault = UNCLOSED_QUOTE;
      }
      if (widthOf(row.cells) === 0 || (skipFirstLine && row.row === 1)) return null;
      if (ending && !ragged && record.length < width && record.length > 1) row.fault = CUT_SHORT;
      ragged ||= record.length < width;
      width = record.length;
      rows.push(row);
      return null;
    },
  });
  // Faults reach us through the callbacks below.
  parser.on('error', () => undefined).resume();
  const feed = async function* (send: (done: (error?: Error | null) => void) => void) {
    const error = await new Promise<Error | null | undefined>(send);
    yield* rows.splice(0);
    if (error) throw badFile(file, describeFault(error as CsvError), line);
  };
  let last = '';
  for await (const piece of text) {
    if (!piece) continue;
    last = piece.at(-1)!;
    yield* feed((done) => parser.write(piece, done));
  }
  ending = last !== '\n' && last !== '\r';
  yield* feed((done) => parser.end(done));
}

const CUT_SHORT =
  'The file ends part way through this row, so it may be cut short. If not, add a line break.';
const UNCLOSED_QUOTE = 'A quote opens here and is not closed. Close it, or remove it.';

/** A stray quote that a later one seems to close leaves both in the value, with the rows between. */
const swallowsRows = (value: string, delimiter: string) => value.includes(delimiter);

function cellOf(text: string): string | null {
  const cell = textCell(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
  if (!cell?.endsWith('"')) return cell;
  // `="007"` is how exports stop a spreadsheet from making a number of a code.
  if (/^="[^"]*"$/.test(cell)) return textCell(cell.slice(2, -1));
  // The parser keeps a value's quotes when a space follows them.
  return text.startsWith('"') && text.endsWith(' ') ? textCell(cell.slice(1, -1)) : cell;
}

function describeFault({ code, message }: CsvError): string {
  if (code === 'CSV_QUOTE_NOT_CLOSED') return UNCLOSED_QUOTE;
  if (code !== 'CSV_MAX_RECORD_SIZE') return `The row cannot be read: ${message}`;
  return `The row is over ${TABLE_LIMITS.rowBytes / 2 ** 20} MB long. Is a quote left open?`;
}
