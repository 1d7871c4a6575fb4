import { compareIds } from '../../id-order.ts';
import type { Result, ResultRow } from '../results.ts';
import type { ReportSummary, Tally } from '../summary.ts';

const NAMED = 10;
const WARNINGS_KEPT = 20;

/** Counts what a report's summary tells. */
export class Tallies {
  readonly #summary: ReportSummary;
  readonly #warnings = new Set<string>();

  constructor(report: string, edition: number) {
    const none = (): Tally => ({ count: 0, first: [] });
    this.#summary = {
      report,
      edition,
      rows: 0,
      errors: none(),
      withoutFullLidar: none(),
      leftOutWithoutFullLidar: none(),
      onDefaults: none(),
      warnings: [],
    };
  }

  includeResult({ leftOutWithoutFullLidar: ids, warnings }: Result): void {
    const tally = this.#summary.leftOutWithoutFullLidar;
    tally.count += ids.length;
    tally.first = [...tally.first, ...ids].sort(compareIds).slice(0, NAMED);
    for (const warning of warnings) {
      if (this.#warnings.size < WARNINGS_KEPT) this.#warnings.add(warning);
    }
  }

  /** Rows must come in order. */
  includeRow({ id, error, coverage, defaults }: ResultRow): void {
    const { errors, withoutFullLidar, onDefaults } = this.#summary;
    this.#summary.rows++;
    if (error !== undefined) count(errors, `${id}: ${error.slice(0, 1000)}`);
    if (coverage !== undefined && coverage !== 1) count(withoutFullLidar, id);
    if (defaults) count(onDefaults, `${id} (${defaults.join(', ')})`);
  }

  get summary(): ReportSummary {
    return { ...this.#summary, warnings: [...this.#warnings].sort() };
  }
}

function count(tally: Tally, entry: string): void {
  if (tally.count++ < NAMED) tally.first.push(entry);
}
