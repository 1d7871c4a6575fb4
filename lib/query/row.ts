import type { Value } from '../formula/values/value.ts';
import { Draft } from '../pipeline/evaluate/draft.ts';

/** A row on its way through a statement. Only the source that made it knows what `data` is. */
export class Row<Data = unknown> extends Draft {
  readonly data: Data;
  /** The row of the result on whose behalf this parent or child is read. */
  readonly root: Row;
  /** The formulas that have been evaluated on it. */
  results?: Map<object, Promise<Value>>;
  /** As in a report: absent unless it asked for LiDAR, and null if the share is unknown. */
  coverage?: number | null;
  /** WHERE failed on it, so no one can tell whether it matches. */
  undecided = false;

  constructor(id: string, data: Data, owner?: Row) {
    super(id, null);
    this.data = data;
    this.root = owner?.root ?? this;
  }
}
