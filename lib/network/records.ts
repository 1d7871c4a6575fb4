// Records are plain JSON. Built-in numbers are SI: metres on the project CRS's axes, volts, newtons.

/** A quantity in the unit that the user wrote it in. */
export interface StoredQuantity {
  value: number;
  unit: string;
}

/** An empty value is never stored: its key is left out. Dates are ISO 8601 text. */
export type StoredValue = string | number | boolean | StoredQuantity;

/** A row of one of the project's tables, and what every other record is built on. */
export interface DataRecord {
  id: string;
  /** The columns that are not built in, by name. */
  fields: Record<string, StoredValue>;
  /** The built-in values that come from the project's `defaults`. */
  defaulted?: string[];
  /** Absent from records that a statement or a dataload made. */
  source?: RecordSource;
}

export interface RecordSource {
  file: string;
  /** The line of a text file, the row of a sheet or the number of a feature, from 1. */
  row: number;
  /** Set on a pole that was made from a vertex of a line in the spans' file. */
  vertex?: true;
}

export interface Pole extends DataRecord {
  x: number;
  y: number;
  ground_z?: number;
  height?: number;
  construction?: string;
}

/** At most one of these is set. It gives a wire's shape in the reference environment. */
export interface Stringing {
  sag?: number;
  /** Horizontal. */
  tension?: number;
  catenary_constant?: number;
}

export interface Span extends DataRecord, Stringing {
  pole1: string;
  pole2: string;
  voltage?: number;
  section?: string;
  conductor?: string;
  construction?: string;
}

/** Each end has `z` (absolute) or `height` (above its pole's ground); `z` wins. */
export interface Wire extends DataRecord, Stringing {
  span: string;
  name: string;
  offset1: number;
  offset2: number;
  z1?: number;
  z2?: number;
  height1?: number;
  height2?: number;
  conductor?: string;
}

export const NETWORK_TYPES = ['Poles', 'Spans', 'Wires'] as const;
export type NetworkType = (typeof NETWORK_TYPES)[number];

/** The table that says how the viewer shows selections. Every project has it. */
export const VISIBILITY = 'PointCloudVisibilityConfig';

/** Any other type is the name of one of the project's tables. */
export type RecordOf<Type extends string> = Type extends 'Poles'
  ? Pole
  : Type extends 'Spans'
    ? Span
    : Type extends 'Wires'
      ? Wire
      : DataRecord;

export const STRINGING = ['sag', 'tension', 'catenary_constant'] as const;

export function isNetworkType(type: string): type is NetworkType {
  return (NETWORK_TYPES as readonly string[]).includes(type);
}

/** `S1/W2`. A slash in the name is escaped, so the last slash always ends the span's id. */
export function wireId(span: string, name: string): string {
  return `${span}/${name.replaceAll('%', '%25').replaceAll('/', '%2F')}`;
}

export function spanOfWire(id: string): string {
  return id.slice(0, Math.max(0, id.lastIndexOf('/')));
}

/** ` (poles.csv:12)`, to follow a record's name in a message, or nothing. */
export function describeSource({ source }: DataRecord): string {
  return source ? ` (${source.file}:${source.row})` : '';
}
