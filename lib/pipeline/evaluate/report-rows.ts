import { Trace } from '../../formula/evaluate/context.ts';
import { StyledText } from '../../formula/functions/text/styled-text.ts';
import { HostValue } from '../../formula/values/host.ts';
import { isTruthy } from '../../formula/values/truth.ts';
import { flatten } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Cell } from '../../output/layer.ts';
import type { Report } from '../../project/reports.ts';
import { shapesOf } from '../../spatial/geometry/shapes-of.ts';
import { PoleValue } from '../../spatial/objects/pole.ts';
import { SpanValue } from '../../spatial/objects/span.ts';
import { SelectionValue } from '../../spatial/points/selection-value.ts';
import { idOf } from '../plan/subjects.ts';
import type { Detail, Result, ResultRow } from '../results.ts';
import type { OpenSnapshot, Scope } from '../snapshot/open-snapshot.ts';
import { objectsIn, toCell } from './cell-values.ts';
import { Draft } from './draft.ts';
import type { PointParts } from './point-parts.ts';
import { rowCoverage } from './row-coverage.ts';
import { footprintOf, ownShapes, rowGeometry } from './row-geometry.ts';
import { standsRight } from './row-levels.ts';

/** Makes one report's rows for the subjects of one cell. */
export class ReportRows {
  readonly rows: ResultRow[] = [];
  readonly found: Result['found'];
  readonly leftOutWithoutFullLidar: string[] = [];
  /** The effects and warnings of all its formulas. */
  readonly trace = new Trace();
  /** A tile that failed once may be readable in the next run. */
  hasLidarErrors = false;
  readonly #open: OpenSnapshot;
  readonly #scope: Scope;
  readonly #report: Report;
  readonly #points: PointParts;

  constructor(open: OpenSnapshot, scope: Scope, report: Report, points: PointParts) {
    this.#open = open;
    this.#scope = scope;
    this.#report = report;
    this.#points = points;
    this.found = report.columns.map(() => ({ types: [] }));
  }

  async add(id: string, subject: Value): Promise<void> {
    const { name, source } = this.#report;
    const draft = new Draft(id, subject);
    if (this.#open.snapshot.lidarSources?.includes(name)) draft.trace.effects.add('lidar');
    if (!('objects' in source) || source.expand === undefined) return this.#addRow(draft, subject);

    const list = await this.#evaluate(draft, 'source', source.expand);
    const items = flatten([list ?? null]).filter((item) => item !== null);
    if (list === undefined || (items.length === 0 && !(await standsRight(draft, subject))))
      return this.#finish(
        draft,
        subject,
        this.#report.columns.map(() => null),
      );
    if (items.length === 0) return this.#leaveOut(draft, subject);
    for (const [index, item] of items.entries()) {
      const own = idOf(item);
      const isShared = own !== undefined && item instanceof HostValue;
      const row = new Draft(isShared ? own : `${id}/${own ?? index + 1}`, item);
      row.trace.include(draft.trace);
      await this.#addRow(row, subject, { id, index });
    }
  }

  async #addRow(draft: Draft, subject: Value, origin?: ResultRow['origin']): Promise<void> {
    const { where, columns } = this.#report;
    const kept =
      where === undefined ||
      (await this.#evaluate(draft, 'where', `if((${where}\n), true, false)`));
    if (kept !== undefined && !isTruthy(kept) && (await standsRight(draft, subject))) {
      return this.#leaveOut(draft, subject);
    }
    const [cells, details]: [Cell[], Record<number, Detail>] = [[], {}];
    for (const [at, column] of columns.entries()) {
      const value = await this.#evaluate(draft, column.name, column.formula);
      const cell = await draft.attempt(column.name, async () => {
        const { cell, type, unit } = await toCell(value ?? null, column);
        const detail = await this.#detailOf(value ?? null, at, draft.id);
        const found = this.found[at]!;
        if (type && !found.types.includes(type)) found.types.push(type);
        if (detail) details[at] = detail;
        [found.unit, found.holds] = [found.unit ?? unit, found.holds ?? detail?.holds];
        return cell;
      });
      cells.push(cell ?? null);
    }
    const hasDetails = Object.keys(details).length > 0;
    await this.#finish(draft, subject, cells, {
      details: hasDetails ? details : undefined,
      origin,
    });
  }

  async #finish(draft: Draft, subject: Value, cells: Cell[], more: Partial<ResultRow> = {}) {
    const shapes = await this.#shapesOf(draft, subject);
    const coverage = await this.#coverageOf(draft, subject, shapes);
    await standsRight(draft, subject);
    const defaults = await defaultsOf(subject);
    const error = draft.error;
    this.rows.push({
      id: draft.id,
      cells,
      coverage,
      error,
      geometry: rowGeometry(shapes),
      defaults,
      ...more,
    });
    this.#close(draft);
  }

  /** An object that gets no row must not pass as clear when it had no LiDAR. */
  async #leaveOut(draft: Draft, subject: Value): Promise<void> {
    const coverage = await this.#coverageOf(draft, subject, []);
    if (coverage !== undefined && coverage !== 1) this.leftOutWithoutFullLidar.push(draft.id);
    this.#close(draft);
  }

  #close({ trace, error }: Draft): void {
    this.trace.include(trace);
    this.hasLidarErrors ||= error !== undefined && trace.effects.has('lidar');
  }

  #evaluate(draft: Draft, place: string, formula: string): Promise<Value | undefined> {
    const evaluation = { self: draft.self, trace: draft.trace, label: `${draft.id} ${place}` };
    return draft.attempt(place, () =>
      this.#scope.session.evaluate(this.#open.compiled(formula), evaluation),
    );
  }

  async #detailOf(value: Value, column: number, id: string): Promise<Detail | undefined> {
    const objects = objectsIn(value);
    if (objects.length === 0) return undefined;
    const detail: Detail = { holds: objects[0]!.type.name };
    if (value instanceof StyledText)
      Object.assign(detail, { text: value.text, color: value.color, url: value.href });
    for (const object of objects) {
      if (!(object instanceof SelectionValue)) continue;
      (detail.selections ??= []).push(await this.#points.add(column, id, object));
    }
    return detail;
  }

  async #shapesOf(draft: Draft, subject: Value): Promise<Shape[]> {
    const { geometry } = this.#report;
    const isExpansionError = draft.self === subject && 'expand' in this.#report.source;
    const shapes = await draft.attempt('geometry', async () => {
      if (geometry === undefined || isExpansionError) return ownShapes(draft.self);
      return shapesOf((await this.#evaluate(draft, 'geometry', geometry)) ?? null, 'geometry');
    });
    if (shapes?.length) return shapes;
    return geometry === undefined ? ownShapes(subject) : [];
  }

  async #coverageOf(draft: Draft, subject: Value, rowShapes: Shape[]) {
    const { effects } = draft.trace;
    if (!effects.has('lidar')) return undefined;
    const share = await draft.attempt('_coverage', async () => {
      const footprint = await footprintOf(subject);
      const shapes = footprint.length > 0 ? footprint : rowShapes;
      return rowCoverage(this.#scope.world.cloud, effects, shapes);
    });
    return share ?? null;
  }
}

async function defaultsOf(subject: Value): Promise<string[] | undefined> {
  const names =
    subject instanceof SpanValue
      ? await subject.defaults()
      : subject instanceof PoleValue && subject.entry.record.defaulted;
  return names && names.length > 0 ? names : undefined;
}
