// The xlsx libraries read an error such as #REF! as an empty cell, which a default would then
// fill, and drop the zeros of a code shown as 007. So we read the few XML parts ourselves.
import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { messageOf, WayleaveError } from '../../errors.ts';
import { createDecoder, unicodeForm } from '../../text-encoding.ts';
import { quote } from '../../wording.ts';
import type { ZipEntry } from '../../zip.ts';
import { formattedCell } from './cell-formats.ts';
import { SAMPLE_ROWS, tableOfGrid, widthOf } from './header.ts';
import { listNames, pickByName, TABLE_LIMITS, textCell } from './table.ts';
import type { Cell, SourceTable, TableHints, TableRow, TableSource } from './table.ts';

export function readXlsx(entries: ZipEntry[], source: TableSource, hints: TableHints): SourceTable {
  const part = (name: string) => pickByName(entries, name);
  const workbook = elementsOf(part('xl/workbook.xml'));
  const relations = named(elementsOf(part('xl/_rels/workbook.xml.rels')), 'Relationship');
  const related = (test: (relation: Attributes) => boolean | undefined) => {
    const target = relations.find(test)?.Target;
    return target ? part(posix.resolve('/xl', target).slice(1)) : undefined;
  };
  const sheets = named(workbook, 'sheet').map((sheet) => ({
    name: sheet.name ?? '',
    visible: (sheet.state ?? 'visible') === 'visible',
    entry: related(({ Id }) => Id === Object.entries(sheet).find(([key]) => /:id$/.test(key))?.[1]),
  }));
  const book: Book = {
    strings: sharedStrings(related(({ Type }) => Type?.endsWith('/sharedStrings'))),
    formats: cellFormats(related(({ Type }) => Type?.endsWith('/styles'))),
    from1904: /^(1|true)$/.test(named(workbook, 'workbookPr')[0]?.date1904 ?? ''),
  };
  const sampleOf = (entry: ZipEntry | undefined, size: number) => {
    const sample: TableRow[] = [];
    for (const row of rowsOf(entry, book)) if (sample.push(row) === size) break;
    return sample;
  };

  const asked = source.sheet;
  let sheet = pickByName(sheets, asked === undefined ? hints.name : String(asked));
  if (typeof asked === 'number') sheet ??= sheets[asked - 1];
  const warnings: string[] = [];
  if (!sheet && asked !== undefined) {
    throw new WayleaveError(`There is no sheet ${quote(asked)}. There are: ${listNames(sheets)}.`);
  }
  if (!sheet) {
    const used = sheets.filter(({ visible, entry }) => visible && sampleOf(entry, 1).length > 0);
    sheet = used[0];
    if (used.length > 1) {
      warnings.push(`Of the sheets ${listNames(used)}, the first was read. Set sheet to choose.`);
    }
  }
  const entry = sheet?.entry;
  const rows = () => rowsOf(entry, book);
  const sample = sampleOf(entry, SAMPLE_ROWS);
  return tableOfGrid({ sample, usualDecimal: '.', warnings, rows }, source, hints);
}

type Attributes = Record<string, string | undefined>;

interface Book {
  strings: string[];
  /** The number format of each cell style: a built-in one's number, or a pattern. */
  formats: (string | number)[];
  from1904: boolean;
}

interface Element {
  name: string;
  parent?: string;
  attributes: Attributes;
  text: string;
}

function* rowsOf(sheet: ZipEntry | undefined, book: Book): Generator<TableRow> {
  let row = 0;
  let cells: Cell[] = [];
  let [column, value, hasFormula] = [-1, '', false];
  for (const { name, parent, attributes, text } of closedElements(sheet)) {
    if (name === 'v' || (name === 't' && parent !== 'rPh')) value += text;
    else if (name === 'f' && parent === 'c') hasFormula = true;
    else if (name === 'c') {
      column = attributes.r ? columnOf(attributes.r) : column + 1;
      const uncalculated = hasFormula && value === '' && attributes.t !== 'str';
      const cell = uncalculated ? '#UNCALCULATED!' : cellOf(value, attributes, book);
      if (cell !== null) {
        if (column >= TABLE_LIMITS.columns) {
          throw new WayleaveError(
            `Cell ${attributes.r} lies past ${TABLE_LIMITS.columns} columns.`,
          );
        }
        while (cells.length < column) cells.push(null);
        cells[column] = cell;
      }
      [value, hasFormula] = ['', false];
    } else if (name === 'row') {
      row = Number(attributes.r) || row + 1;
      if (widthOf(cells) > 0) yield { row, cells };
      [cells, column] = [[], -1];
    }
  }
}

function cellOf(value: string, { t: type = 'n', s: style }: Attributes, book: Book): Cell {
  if (value === '') return null;
  if (type === 'b') return value === '1' || value === 'true';
  if (type === 'n' && Number.isFinite(Number(value))) {
    return formattedCell(Number(value), book.formats[Number(style ?? 0)] ?? 0, book.from1904);
  }
  const text = type === 's' ? book.strings[Number(value)] : value;
  if (text === undefined) throw new WayleaveError('The workbook is damaged: it has lost its text.');
  const unescaped = text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  return textCell(unescaped.replace(/\r\n?/g, '\n'));
}

function columnOf(address: string): number {
  const letters = [...address.toUpperCase().replace(/[^A-Z]/g, '')];
  return letters.reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function sharedStrings(entry: ZipEntry | undefined): string[] {
  const strings: string[] = [];
  let current = '';
  for (const { name, parent, text } of closedElements(entry)) {
    if (name === 't' && parent !== 'rPh') current += text;
    if (name !== 'si') continue;
    strings.push(current);
    current = '';
  }
  return strings;
}

function cellFormats(entry: ZipEntry | undefined): (string | number)[] {
  const elements = elementsOf(entry);
  const patterns = new Map(
    named(elements, 'numFmt', 'numFmts').map((format) => [format.numFmtId, format.formatCode]),
  );
  return named(elements, 'xf', 'cellXfs').map(
    ({ numFmtId }) => patterns.get(numFmtId) ?? Number(numFmtId ?? 0),
  );
}

const elementsOf = (entry: ZipEntry | undefined) => [...closedElements(entry)];

function named(elements: Element[], wanted: string, under?: string): Attributes[] {
  return elements
    .filter(({ name, parent }) => name === wanted && (!under || parent === under))
    .map(({ attributes }) => attributes);
}

/** Each element of an XML part as it closes, so children come before their parent. */
function* closedElements(entry: ZipEntry | undefined): Generator<Element> {
  if (!entry) return;
  const open: Element[] = [];
  const closed: Element[] = [];
  const parser = new SaxesParser();
  const addText = (text: string) => {
    if (open.length > 0) open.at(-1)!.text += text;
  };
  parser.on('opentag', ({ name, attributes }) => {
    const local = name.slice(name.indexOf(':') + 1);
    const depth = open.push({ name: local, parent: open.at(-1)?.name, attributes, text: '' });
    if (depth > TABLE_LIMITS.nesting) throw new Error(`over ${TABLE_LIMITS.nesting} levels deep`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => closed.push(open.pop()!));
  const bytes = entry.read();
  const decode = createDecoder(unicodeForm(bytes) ?? 'utf-8');
  for (let at = 0; at < bytes.length; at += PIECE) {
    const last = at + PIECE >= bytes.length;
    try {
      parser.write(decode(bytes.subarray(at, at + PIECE), last));
      if (last) parser.close();
    } catch (error) {
      throw new WayleaveError(`The workbook is damaged, in ${entry.name}: ${messageOf(error)}`);
    }
    yield* closed.splice(0);
  }
}

const PIECE = 2 ** 16;
