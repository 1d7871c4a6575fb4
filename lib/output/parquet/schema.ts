import type { ParquetWriter } from 'hyparquet-writer';
import type { Cell, Column, ColumnType } from '../layer.ts';

type SchemaElement = ParquetWriter['schema'][number];

/** `geometry`, unless a column has taken that name. Athena ignores case, so this does too. */
export function geometryColumnName(columns: readonly Pick<Column, 'name'>[]): string {
  const taken = new Set(columns.map(({ name }) => name.toLowerCase()));
  let name = 'geometry';
  while (taken.has(name)) name += '_';
  return name;
}

/** The root, the columns, and last the geometry. */
export function schemaOf(columns: readonly Column[]): SchemaElement[] {
  const optional = { repetition_type: 'OPTIONAL' } as const;
  return [
    { name: 'root', num_children: columns.length + 1 },
    ...columns.map(({ name, type }) => ({ name, ...optional, ...TYPES[type] })),
    { name: geometryColumnName(columns), ...optional, type: 'BYTE_ARRAY' },
  ];
}

export function parquetValue(value: Cell, type: ColumnType): Cell | bigint {
  if (value === null) return null;
  if (type === 'integer') return BigInt(value);
  if (type === 'date') return Date.parse(String(value)) / DAY_MS;
  return type === 'datetime' ? BigInt(Date.parse(String(value))) : value;
}

const DAY_MS = 24 * 60 * 60 * 1000;

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;

// Athena's tables have no JSON type, and its timestamps are in milliseconds.
const TYPES: Record<ColumnType, Omit<SchemaElement, 'name'>> = {
  text: TEXT,
  json: TEXT,
  integer: { type: 'INT64' },
  number: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  date: { type: 'INT32', converted_type: 'DATE' },
  datetime: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
};
