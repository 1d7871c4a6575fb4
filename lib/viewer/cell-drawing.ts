import { WayleaveError } from '../errors.ts';
import { decodePointPart } from '../output/point-parts.ts';
import { blobKeys } from '../pipeline/keys.ts';
import type { SelectionSummary } from '../pipeline/results.ts';
import { findRow } from '../pipeline/row-items.ts';
import { unionOfBoxes } from '../geometry/boxes.ts';
import type { Drawing } from './api.ts';
import { Sketch } from './drawing.ts';
import { HttpError } from './http/http-error.ts';
import { levelOfRow, shapesOfRow } from './levels.ts';
import type { ShownReport } from './shown-report.ts';

/**
 * A cell's value, or without a column the row's own geometry. Selections are the points that the
 * run stored. Anything else is evaluated again, on the run's snapshot.
 */
export async function drawCell(shown: ShownReport, id: string, name?: string): Promise<Drawing> {
  const [row, scope] = [await shown.row(id), shown.scope()];
  const sketch = new Sketch(() => levelOfRow(scope.world, row));
  if (name === undefined) {
    for (const shape of shapesOfRow(row)) await sketch.addShape(shape);
    return sketch.drawing;
  }
  const { columns } = shown.report;
  const at = columns.findIndex((column) => column.name === name);
  if (at < 0) throw new HttpError(404, `Report ${shown.report.name} has no column "${name}".`);
  const detail = row.details?.[at];
  if (detail?.selections && detail.holds === 'Selection') {
    await addStoredPoints(sketch, shown, id, detail.selections);
  } else if (row.cells[at] !== null) {
    const { self } = await shown.subject(id, scope);
    const formula = shown.open.compiled(columns[at]!.formula);
    await sketch.add(await scope.session.evaluate(formula, { self, label: `${id} ${name}` }));
  }
  return sketch.drawing;
}

async function addStoredPoints(
  sketch: Sketch,
  { open: { store }, published }: ShownReport,
  id: string,
  selections: readonly SelectionSummary[],
): Promise<void> {
  for (const { count } of selections) sketch.reservePoints(count);
  const item = await findRow(store.table, published.report, id, published.edition);
  const groups = [];
  for (const part of new Set(selections.flatMap(({ parts }) => parts))) {
    const bytes = item && (await store.blobs.get(blobKeys.points(item.result, part)));
    if (!bytes) throw new WayleaveError(`The points of ${id} are no longer kept. Run again.`);
    groups.push(...decodePointPart(bytes).filter((group) => group.id === id));
  }
  for (const label of new Set(selections.map(({ label }) => label))) {
    const boxes = selections.flatMap((one) => (one.label === label && one.bounds) || []);
    const own = groups.filter((group) => group.label === label);
    sketch.addSelection(label, own, boxes.length > 0 ? unionOfBoxes(boxes) : null);
  }
}
