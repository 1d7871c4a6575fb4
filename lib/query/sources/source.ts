import type { Type } from '../../formula/types.ts';
import type { Value } from '../../formula/values/value.ts';
import type { FieldInfo } from '../../network/fields.ts';
import type { Scope } from '../../network/store/record-store.ts';
import type { ColumnType } from '../../output/layer.ts';
import type { Stage } from '../formulas/stage.ts';
import type { Row } from '../row.ts';

/** A kind of row. */
export interface RowType<Data = unknown> {
  readonly name: string;
  /** The fields that a row holds itself. Any other is worked out as a formula. */
  readonly fields: readonly Field<Data>[];
  /** What a row is to formulas. Without it, a map of its fields. */
  readonly object?: {
    readonly type: Type;
    of(row: Row<Data>, stage: Stage): Promise<Value>;
  };
}

/** What FROM names. */
export interface Source<Data = unknown> extends RowType<Data> {
  /** Why statements cannot change its rows. Absent if they can. */
  readonly readOnly?: string;
  /** Only a source that can be changed can start beyond an id. */
  scan(scope: Scope, after?: string): AsyncIterable<Row<Data>>;
  /** What was in doubt when a report's row was made. */
  doubtsOf?(row: Row<Data>): { error?: string; coverage?: number };
  /** How to find the rows that have one of some values in a field, if that needs no scan. */
  index?(field: string): ((value: string[], scope: Scope) => Promise<Row<Data>[]>) | undefined;
}

export interface Field<Data = unknown> {
  readonly name: string;
  readonly type: Type;
  /** How the store knows it, if it can be set. */
  readonly stored?: FieldInfo;
  /** A report's column keeps its type, and its numbers their unit. */
  readonly column?: { type: ColumnType; unit?: string };
  /** It holds the id of a record of this type. */
  readonly parent?: string;
  /** `*` leaves it out. */
  readonly unlisted?: true;
  read(row: Row<Data>): Value;
}

/** The field of that exact name, or else the first that differs only in case. */
export function fieldNamed({ fields }: RowType, name: string): Field | undefined {
  const lower = name.toLowerCase();
  return (
    fields.find((field) => field.name === name) ??
    fields.find((field) => field.name.toLowerCase() === lower)
  );
}
