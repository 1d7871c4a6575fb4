import { readWhole } from '../../network/project-files.ts';
import type { ProjectFiles } from '../../network/project-files.ts';
import { partsOf } from '../../network/reading/placement.ts';
import { isTotals } from '../../network/reading/record-file.ts';
import { readTable } from '../../network/tables/read-table.ts';
import type { Cell, SourceTable, TableHints, TableSource } from '../../network/tables/table.ts';
import { unguardCsvText } from '../../output/csv.ts';
import { decodeText } from '../../text-encoding.ts';
import type { Source, SourceRow } from './source.ts';

export interface FileOptions extends TableHints {
  dropsTotals?: boolean;
  warn: (warning: string) => void;
}

/** What a file of failed rows adds to its input's columns. */
const NOTES = ['_row', '_error', '_crs'];

export async function fileSource(
  files: ProjectFiles,
  given: TableSource,
  { warn, dropsTotals, ...hints }: FileOptions,
): Promise<Source> {
  const { file, encoding, decimal } = given;
  // The sheet, header row and separator of the original say nothing about a file of ours.
  const isOurs = await holdsResults(files, file);
  const table = await readTable(
    files,
    isOurs ? { file, encoding, decimal, header_row: 1 } : given,
    hints,
  );
  for (const warning of table.warnings) warn(`${file}: ${warning}`);
  const isKept = table.columns.map((name) => !NOTES.includes(name));
  const hasNotes = isKept.includes(false);

  async function* rows(): AsyncGenerator<SourceRow> {
    for await (const found of table.rows()) {
      const cells = (hasNotes ? found.cells.filter((_, at) => isKept[at]) : found.cells).map(plain);
      if (dropsTotals && !found.geometry && isTotals(cells)) {
        warn(`${file}:${found.row}: This looks like a row of totals. It was left out.`);
      } else yield { ...found, cells, geometry: found.geometry && pointsOf(found.geometry) };
    }
  }
  const { numbers, spatial, headerRow } = table;
  const columns = table.columns.filter((_, at) => isKept[at]);
  const crs = table.crs ?? (await notedCrs(table));
  return { layout: { label: file, columns, numbers, spatial, headerRow, crs }, rows: rows() };
}

async function holdsResults(files: ProjectFiles, file: string): Promise<boolean> {
  if (!/\.(csv|tsv|txt)$/i.test(file) || !(await files.stat(file))) return false;
  const head = await readWhole(files, file, 64).catch(() => Buffer.alloc(0));
  return /^"?_row"?[,;\t]"?_(error|id)\b/.test(decodeText(head.subarray(0, 64)));
}

async function notedCrs(table: SourceTable): Promise<string | undefined> {
  const at = table.columns.indexOf('_crs');
  for await (const { cells } of at < 0 ? [] : table.rows()) {
    if (cells[at] !== null) return String(cells[at]);
  }
  return undefined;
}

function plain(cell: Cell): Cell {
  if (typeof cell === 'string') return unguardCsvText(cell);
  // JSON would turn it into an empty cell.
  return typeof cell === 'number' && !Number.isFinite(cell) ? String(cell) : cell;
}

/** Only points are of use, and a line may be large. */
function pointsOf(geometry: NonNullable<SourceRow['geometry']>): SourceRow['geometry'] {
  const coordinates = partsOf(geometry, 'Point').slice(0, 10);
  return { type: 'MultiPoint', coordinates } as SourceRow['geometry'];
}
