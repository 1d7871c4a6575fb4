import { HostValue } from '../formula/values/host.ts';
import { centreInPlan, planBoxAround } from '../geometry/boxes.ts';
import { isFlat, positionsOf } from '../geometry/shape.ts';
import { PoleValue } from '../spatial/objects/pole.ts';
import { SpanValue } from '../spatial/objects/span.ts';
import type { RowInfo } from './api.ts';
import { fieldsOf } from './evaluation.ts';
import { noting } from './faults.ts';
import { levelOfRow, shapesOfRow } from './levels.ts';
import { standing } from './network-part.ts';
import { placeOf } from './places.ts';
import type { ShownReport } from './shown-report.ts';

const CORNERS_KEPT = 200;

export async function rowInfo(shown: ShownReport, id: string): Promise<RowInfo> {
  const scope = shown.scope();
  const { world } = scope;
  const row = await shown.row(id);
  // A row whose object cannot be found again, since a tile has changed, still has its place.
  const { self = null, origin } = (await noting(new Set(), () => shown.subject(id, scope))) ?? {};
  const span = [self, origin].find((one) => one instanceof SpanValue);
  const pole = [self, origin].find((one) => one instanceof PoleValue);
  const supports = span ? await span.poles() : pole ? [pole] : [];
  const poles = await Promise.all(supports.map(standing));

  const positions = shapesOfRow(row).flatMap(positionsOf);
  const level = positions.some(isFlat) ? await levelOfRow(world, row) : 0;
  const step = Math.ceil(positions.length / CORNERS_KEPT);
  const corners = positions.filter((_, at) => at % step === 0);
  const isOwn = self === span || self === pole || positions.length === 0;
  const places = supports.map(async (one) => {
    // Not the level at which it is drawn, which may be a guess.
    const z = (await noting(new Set(), () => one.groundZ())) ?? undefined;
    return placeOf(world.crs, `Pole ${one.entry.id}`, { ...one.location, z });
  });
  if (!isOwn) places.unshift(placeOf(world.crs, id, centreInPlan(planBoxAround(positions))));
  return {
    type: self instanceof HostValue ? self.type.name : 'Row',
    extent: [
      ...corners.map(({ x, y, z = level }) => ({ x, y, z })),
      ...(isOwn ? poles.flatMap(({ foot, top }) => [foot, top]) : []),
    ],
    span: span && { id: span.entry.id, from: poles[0]!.foot, to: poles[1]!.foot },
    places: await Promise.all(places),
    fields: fieldsOf(self, scope),
  };
}
