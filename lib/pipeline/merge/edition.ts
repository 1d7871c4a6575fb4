import type { ColumnType } from '../../output/layer.ts';
import type { ReportSettings } from '../../project/report-schema.ts';
import type { ReportSummary } from '../summary.ts';
import type { Part } from '../work.ts';

/** A report's files, as one run merged them. It never changes. */
export interface Edition {
  summary: ReportSummary;
  /** Without `id`, `_coverage` and `_error`. */
  columns: EditionColumn[];
  formats: ReportSettings['formats'];
  files: EditionFile[];
  /** A digest of the results and formats, which tells a later run that it need not merge. */
  madeFrom: string;
}

export interface EditionColumn {
  name: string;
  type: ColumnType;
  unit?: string;
  holds?: string;
}

export interface EditionFile {
  /** Its path in an output folder. */
  name: string;
  key: string;
}

/** What each of an edition's results rests on, and the snapshots in which they all held. */
export interface EditionParts {
  /** Each `Basis` stays JSON text until it is needed, which takes far less memory. */
  parts: (Part & { basis?: string })[];
  network: string;
  tiles: string;
}
