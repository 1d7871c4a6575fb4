import type { Stringing } from './records.ts';
import type { TableSource } from './tables/table.ts';

export const COLUMN_TYPES = ['text', 'number', 'quantity', 'boolean'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

export interface FileSettings extends TableSource {
  /** The header that holds each field. Null leaves a built-in field unread. */
  columns?: Record<string, string | null>;
  /** The unit of bare numbers, by field; `lengths` covers every built-in height and offset. */
  units?: Record<string, string>;
  types?: Record<string, ColumnType>;
}

export interface NetworkFileSettings extends FileSettings {
  crs?: string;
  geometry_z?: 'ground' | 'ignore';
}

export interface TableSettings extends FileSettings {
  key?: string;
}

/** In SI units. */
export interface Defaults extends Stringing {
  height?: number;
  voltage?: number;
  conductor?: string;
  construction?: string;
}

export interface NetworkSettings {
  poles?: NetworkFileSettings;
  spans?: NetworkFileSettings;
  wires?: NetworkFileSettings | 'fit';
  /** Metres. */
  snap: number;
  defaults: Defaults;
}

/** The parts of a project's settings that bear on its records. */
export interface RecordSettings {
  network?: NetworkSettings;
  tables: Record<string, TableSettings>;
  /** Only their keys are read. */
  conductors: object;
  constructions: object;
}

/** The file of each type of record that has one. */
export function filesByType({ network, tables }: RecordSettings): Map<string, FileSettings> {
  const files = new Map<string, FileSettings>();
  if (network?.poles) files.set('Poles', network.poles);
  if (network?.spans) files.set('Spans', network.spans);
  if (network?.wires && network.wires !== 'fit') files.set('Wires', network.wires);
  for (const [name, table] of Object.entries(tables)) files.set(name, table);
  return files;
}
