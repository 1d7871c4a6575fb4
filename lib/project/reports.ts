import type { ColumnType } from '../output/layer.ts';
import { objectTypeNamed } from '../spatial/objects/network-source.ts';
import type { ObjectType } from '../spatial/objects/network-source.ts';
import type { ColumnSettings, ReportSettings } from './report-schema.ts';

/** A report that has been checked, as plain data. */
export interface Report extends Pick<ReportSettings, 'where' | 'geometry' | 'formats'> {
  name: string;
  source: ReportSource;
  columns: ReportColumn[];
}

export interface ReportColumn extends ColumnSettings {
  name: string;
  /** Absent where the checker cannot tell. The values then decide. */
  type?: ColumnType;
  /** The kind of object in it, such as "Selection" or "Volume", where the checker can tell. */
  holds?: string;
}

export type ReportSource =
  /** A row for each object, or for each item of the list that `expand` gives on each. */
  | { objects: ObjectType; expand?: string }
  /** A row for each item of a list that is worked out once, on the Model. */
  | { formula: string };

const OBJECTS =
  /^\s*(?:model\s*\(\s*\)\s*\.\s*)?(\w+)((?:\s*\[\s*\])?\s*\.\s*[\p{L}\p{N}_]+)*\s*$/iu;

/** `Spans[].sites` is spread over the cells like `Spans`, and not worked out in one place. */
export function sourceOf(formula: string): ReportSource {
  const [, name, lastStep] = OBJECTS.exec(formula) ?? [];
  const objects = name === undefined ? undefined : objectTypeNamed(name);
  if (!objects) return { formula };
  if (lastStep === undefined) return { objects };
  const path = /\[.*/s.exec(formula)?.[0];
  const projectsFirst = new RegExp(`^[^[]*\\b${name}\\s*\\[`, 'i').test(formula);
  return projectsFirst ? { objects, expand: `list(self)${path}` } : { formula };
}
