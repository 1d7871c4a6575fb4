import { messageOf, WayleaveError } from '../../errors.ts';
import { Trace } from '../../formula/evaluate/context.ts';
import { HostValue } from '../../formula/values/host.ts';
import { toText } from '../../formula/values/text.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { entryOf, flatten, isList, isRecord } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import { centreInPlan } from '../../geometry/boxes.ts';
import { boundsOf } from '../../geometry/shape.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import type { Report } from '../../project/reports.ts';
import { GeometryValue } from '../../spatial/geometry/geometry-value.ts';
import { NetworkObject } from '../../spatial/objects/network-object.ts';
import type { ObjectType } from '../../spatial/objects/network-source.ts';
import { footprintOf } from '../evaluate/row-geometry.ts';
import type { OpenSnapshot } from '../snapshot/open-snapshot.ts';
import { storeValue } from '../snapshot/stored-values.ts';
import type { Subject } from '../work.ts';

/** A subject, at the point that decides which cell owns it. */
export interface Located extends Vec2 {
  subject: Subject;
  /** The ground that its formulas are likely to search, in square metres. */
  reach: number;
}

/** How far from an object formulas usually look. It only steers how work is shared out. */
const USUAL_REACH = 25;

export async function objectSubjects(open: OpenSnapshot, of: ObjectType): Promise<Located[]> {
  const located: Located[] = [];
  for await (const entries of open.network.pages.pages()) {
    for (const { type, id, page, box } of entries) {
      if (type === of) located.push(locate({ of, id, page }, box, 'line'));
    }
  }
  return located;
}

export async function formulaSubjects(
  open: OpenSnapshot,
  report: Report,
  formula: string,
  trace: Trace,
): Promise<Located[]> {
  const refuse = (why: string) => new WayleaveError(`The source of report ${report.name}: ${why}`);
  const items = await sourceItems(open, formula, trace).catch((error: unknown) => {
    throw error instanceof WayleaveError ? refuse(messageOf(error)) : error;
  });
  const located = new Map<string, Located & { item: Value }>();
  for (const [index, item] of items.entries()) {
    const id = idOf(item) ?? String(index + 1);
    const earlier = located.get(id)?.item;
    if (earlier instanceof HostValue && item instanceof HostValue && earlier.type === item.type) {
      continue;
    }
    if (earlier !== undefined) throw refuse(`two items have the id ${id}.`);
    const shapes = await footprintOf(item);
    const box = shapes.length > 0 ? boundsOf(shapes) : { minX: 0, minY: 0, maxX: 0, maxY: 0 };
    const form = shapes.some(({ kind }) => kind === 'polygon') ? 'area' : 'line';
    located.set(id, { ...locate(subjectOf(item, id, index), box, form), item });
  }
  return [...located.values()].map(({ item: _, ...rest }) => rest);
}

/** The items of a source that is a formula, in an order that is the same on every thread. */
export async function sourceItems(
  open: OpenSnapshot,
  formula: string,
  trace = new Trace(),
): Promise<Value[]> {
  const list = (await open.modelFields.evaluate(formula, trace)) ?? [];
  if (!isList(list)) throw new WayleaveError(`it gives ${describeValue(list)}, not a list.`);
  return flatten(list).filter((item) => item !== null);
}

/** An object's own id, or a map's `id`. */
export function idOf(item: Value): string | undefined {
  // A geometry's key is its coordinates.
  if (item instanceof GeometryValue) return item.id;
  if (item instanceof HostValue) {
    return item.type.fields().has('id') ? item.key?.() || undefined : undefined;
  }
  const id = isRecord(item) ? (entryOf(item, 'id') ?? null) : null;
  return id === null ? undefined : toText(id);
}

function subjectOf(item: Value, id: string, index: number): Subject {
  if (item instanceof NetworkObject) {
    const { of, entry } = item as NetworkObject;
    return { of, id, page: entry.page };
  }
  const value = storeValue(item);
  return value === undefined ? { id, index } : { id, value };
}

function locate(subject: Subject, box: Box2, form: 'line' | 'area'): Located {
  const [width, depth, margin] = [box.maxX - box.minX, box.maxY - box.minY, 2 * USUAL_REACH];
  const reach = form === 'area' ? width * depth : (Math.hypot(width, depth) + margin) * margin;
  const { x, y } = centreInPlan(box);
  return { subject, x, y, reach };
}
