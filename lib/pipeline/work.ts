import type { Json } from '../formula/values/value.ts';
import type { ObjectType, Ref } from '../spatial/objects/network-source.ts';
import type { Answers, Reads } from './reads.ts';
import type { Versioned } from './stored.ts';
import type { Usage } from './summary.ts';

// What the planner hands to the other stages.

export interface Plan {
  run: number;
  reports: string[];
  items: number;
  cells: { total: number; evaluated: number };
  /** Estimated, for the cells that will be evaluated. */
  points: number;
  limits: PlanLimits;
  warnings: string[];
  usage: Usage;
}

export interface PlanLimits {
  /** Cells are packed into work items of about this many points. */
  itemPoints: number;
  /** A cell with more is split in four, until it has one object. */
  cellPoints: number;
  /** A selection column with more stays in parts. */
  joinedPoints: number;
  /** Whether each cell writes its points as FlatGeobuf too, so that merging need not. */
  pointFiles: boolean;
}

/** One worker's turn: a byte range of the run's work. It is small enough for any payload. */
export interface WorkItem extends Versioned {
  run: number;
  index: number;
  start: number;
  end: number;
}

export interface CellJob {
  cell: string;
  /** The results to make: one for each report that has changed in this cell. */
  results: { report: string; result: string; subjects: Subject[] }[];
}

/** What a report's source gave: an object of the network, a stored value, or a place in its list. */
export type Subject =
  (Ref & { of: ObjectType }) | { id: string; value: Json } | { id: string; index: number };

/** One report's rows in one cell. */
export interface Part {
  /** A digest of the formulas, settings and subjects that it is made from. */
  recipe: string;
  result: string;
}

/** What a result rests on. One without it, such as one that used the clock, is never reused. */
export interface Basis {
  reads: Reads;
  definitions: string[];
  answers: Answers;
}

export interface PlannedReport {
  parts: Part[];
  /** Set by merging, with what that cost. */
  edition?: number;
  usage?: Usage;
}
