import { InvalidProjectError, WayleaveError } from '../../errors.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { didYouMean } from '../../suggest.ts';
import { quote } from '../../wording.ts';
import { builtInsOf } from '../built-in-fields.ts';
import { ownValues } from '../fields.ts';
import type { FieldInfo } from '../fields.ts';
import type { ProjectFiles } from '../project-files.ts';
import { isNetworkType } from '../records.ts';
import type { DataRecord } from '../records.ts';
import type { FileSettings } from '../settings.ts';
import { readTable } from '../tables/read-table.ts';
import { listNames } from '../tables/table.ts';
import type { Cell, SourceTable } from '../tables/table.ts';
import { ExtraColumn } from './extra-column.ts';
import type { Findings } from './findings.ts';
import { findColumn, isKnownHeader, matchHeaders } from './headers.ts';
import type { BuiltInColumn, MatchedHeaders } from './headers.ts';
import { measureReader } from './measures.ts';

/** A row on its way to becoming a record. Its id is empty until something gives it one. */
export interface Draft {
  record: DataRecord & Required<Pick<DataRecord, 'source'>>;
  /** The values that could not be read, and have been reported. */
  unread: string[];
  geometry?: FeatureGeometry | null;
}

/** The records of one type that a file gives. */
export interface RecordPart {
  type: string;
  file: RecordFile;
  /** The built-in fields that the file decides, even where a cell is empty. */
  supplies: string[];
  /** Its records depend on where the poles are. */
  snaps?: boolean;
  drafts(findings: Findings): AsyncIterable<Draft> | Iterable<Draft>;
}

/** A table whose columns have been matched to the fields of one type of record. */
export class RecordFile {
  readonly path: string;
  readonly table: SourceTable;
  readonly builtIn: Map<string, BuiltInColumn>;
  readonly #type: string;
  readonly #settings: FileSettings;
  readonly #extras: ExtraColumn[];
  #settled = false;

  private constructor(
    type: string,
    settings: FileSettings,
    table: SourceTable,
    matched: MatchedHeaders,
  ) {
    this.path = settings.file;
    this.table = table;
    this.builtIn = matched.builtIn;
    this.#type = type;
    this.#settings = settings;
    this.#extras = matched.extra.map((column) => {
      const unit = settingFor(settings.units, column) ?? column.unit;
      return new ExtraColumn(
        { ...column, unit },
        table.numbers,
        settingFor(settings.types, column),
      );
    });
  }

  static async open(files: ProjectFiles, type: string, settings: FileSettings, findings: Findings) {
    const isKnownColumn = (header: string) => isKnownHeader(type, header, settings);
    const table = await readTable(files, settings, { name: type, isKnownColumn });
    const matched = matchHeaders(type, table.columns, settings);
    const file = new RecordFile(type, settings, table, matched);
    file.#refuse([...matched.problems, ...file.#unknownSettings()]);
    for (const warning of [...table.warnings, ...file.#nearMisses()]) {
      findings.warn(file.path, undefined, warning);
    }
    return file;
  }

  get extraFields(): FieldInfo[] {
    return this.#extras.map(({ info }) => info);
  }

  /** Each item is a field, or fields of which one is enough. */
  require(...needs: (string | string[])[]): void {
    const headers = listNames(this.table.columns.map((name) => ({ name })));
    const missing = needs
      .map((need) => [need].flat())
      .filter((names) => !names.some((name) => this.builtIn.has(name)));
    this.#refuse(
      missing.map(
        (names) =>
          `No column holds ${names.join(' or ')}. Name one so, or choose it with ` +
          `"columns: { ${names[0]}: HEADER }". There are: ${headers}.`,
      ),
    );
  }

  /** Rows that `wanted` declines are passed over. Extra fields stay empty until `settle`. */
  async *drafts(
    findings: Findings,
    systems: { project: Crs; file: Crs },
    wanted?: (geometry: FeatureGeometry | null | undefined) => boolean,
  ): AsyncGenerator<Draft> {
    const readers = this.#readers(systems);
    for await (const { row, cells, geometry, fault } of this.table.rows()) {
      if (!geometry && isTotals(cells)) {
        // A table may really have a row of that name; a network has no such pole or span.
        const isKept = !isNetworkType(this.#type);
        findings.warn(
          this.path,
          row,
          `This looks like a row of totals. It was ${isKept ? 'kept' : 'left out'}.`,
        );
        if (!isKept) continue;
      }
      if (fault) findings.add(this.path, row, fault);
      else if (wanted && !wanted(geometry)) continue;
      const record: Draft['record'] = { id: '', fields: {}, source: { file: this.path, row } };
      const unread: string[] = [];
      for (const { column, read } of readers) {
        const cell = cells[column.at]!;
        const value = fault && column.name !== 'id' ? { fault } : read(cell);
        if (typeof value === 'object') {
          unread.push(column.name);
          if (!fault)
            findings.add(this.path, row, `${column.header}: ${quote(cell)} ${value.fault}`);
        } else if (value !== undefined) ownValues(record)[column.name] = value;
      }
      for (const extra of fault ? [] : this.#extras) {
        const cell = cells[extra.column.at]!;
        if (!this.#settled) extra.observe(cell, row);
        const value = this.#settled ? extra.valueOf(cell) : undefined;
        if (value !== undefined) record.fields[extra.column.name] = value;
      }
      yield { record, unread, geometry: fault ? undefined : geometry };
    }
  }

  /** Fixes the types of the extra columns, after one pass over the rows. */
  settle(findings: Findings): void {
    for (const extra of this.#extras) extra.settle(this.path, findings);
    this.#settled = true;
  }

  #readers(systems: { project: Crs; file: Crs }) {
    const { units } = this.#settings;
    return [...this.builtIn.values()].map((column) => {
      const { measure } = column.field;
      if (!measure) return { column, read: textOf };
      const isLength = (measure === 'length' || measure === 'elevation') && !column.unit;
      const unit = settingFor(units, column) ?? (isLength ? units?.lengths : undefined);
      try {
        return { column, read: measureReader(column, unit, this.table.numbers, systems) };
      } catch (error) {
        if (error instanceof WayleaveError) this.#refuse([error.message]);
        throw error;
      }
    });
  }

  #unknownSettings(): string[] {
    const extras = this.#extras.map(({ column }) => column);
    return (['units', 'types'] as const).flatMap((setting) => {
      const columns = setting === 'units' ? [...this.builtIn.values(), ...extras] : extras;
      const names = columns.flatMap(({ name, header }) => [name, header]);
      return Object.keys(this.#settings[setting] ?? {})
        .filter(
          (name) => !(setting === 'units' && name === 'lengths') && findColumn(names, name) < 0,
        )
        .map(
          (name) =>
            `${setting}: No ${setting === 'types' ? 'extra ' : ''}column is ${quote(name)}.${didYouMean(name, names)}`,
        );
    });
  }

  /** A misspelt `height` would otherwise be an extra field, and a default would take its place. */
  #nearMisses(): string[] {
    const lacking = builtInsOf(this.#type)
      .map(({ name }) => name)
      .filter((name) => name.length > 5 && !this.builtIn.has(name) && !/\d$/.test(name))
      .filter((name) => this.#settings.columns?.[name] !== null);
    return this.#extras.flatMap(({ column }) => {
      const meant = column.name.toLowerCase() === 'weight' ? '' : didYouMean(column.name, lacking);
      return meant ? [`The column ${quote(column.header)} is kept as an extra field.${meant}`] : [];
    });
  }

  #refuse(messages: string[]): void {
    if (messages.length === 0) return;
    const line = this.table.headerRow;
    throw new InvalidProjectError(messages.map((message) => ({ file: this.path, line, message })));
  }
}

export const isTotals = (cells: readonly Cell[]): boolean =>
  TOTALS.test(String(cells.find((cell) => cell !== null)));

const TOTALS = /^((grand |sub)?totals?|sum|summe|gesamt|totaal|totale):?$/i;

function settingFor<Value>(
  settings: Record<string, Value> | undefined,
  { name, header }: { name: string; header: string },
): Value | undefined {
  return Object.entries(settings ?? {}).find(([key]) => findColumn([name, header], key) >= 0)?.[1];
}

/** An id or a name, or why the cell cannot be trusted as one. */
export function textOf(cell: Cell): string | undefined | { fault: string } {
  if (cell === null) return undefined;
  const text = String(cell);
  const rounded =
    typeof cell === 'number'
      ? Math.abs(cell) > Number.MAX_SAFE_INTEGER
      : /^\d[.,]\d+E\+\d\d$/.test(text);
  if (rounded) return { fault: 'has lost digits by being kept as a number. Store it as text.' };
  if (/^#([A-Z/0]+[!?]|N\/A)$/.test(text)) return { fault: "is a spreadsheet's error." };
  return text === 'NULL' || text === '<Null>' ? undefined : text;
}
