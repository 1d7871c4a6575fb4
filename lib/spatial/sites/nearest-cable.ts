import { WayleaveError } from '../../errors.ts';
import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { CableGauge } from '../../geometry/cables/cable-gauge.ts';
import type { Vec3 } from '../../geometry/space.ts';
import { cableType, CableValue } from '../cables/cable-value.ts';
import { positionOf } from '../geometry/shapes-of.ts';
import { MeasurementValue } from '../measure/measurement-value.ts';

export interface NearestCable {
  cable: CableValue;
  /** From the cable to the point. */
  line: MeasurementValue;
}

export const nearestCableFunction = defineFunction({
  name: 'nearest_cable',
  summary:
    'The cable that is nearest to a position, and so the wire and weather that govern there.',
  parameters: {
    cables: {
      type: P.many(P.host(CableValue, 'a cable')),
      about: 'Of equally near cables, it gives the first.',
    },
    point: { type: P.position, about: 'A 3D position, such as the `end` of a measurement.' },
  },
  returns: cableType,
  examples: [
    {
      formula: 'nearest_cable(Cables, Cables[0].start).name = Cables[0].name',
      on: 'Spans',
      result: 'true',
    },
  ],
  run({ cables, point }) {
    const { x, y, z } = positionOf(point);
    if (z === undefined) throw new WayleaveError('"point" is 2D, and so has no height.');
    if (cables.length === 0) throw new WayleaveError('"cables" holds no cables.');
    return nearestCable(cables, { x, y, z }).cable;
  },
});

export function nearestCable(cables: readonly CableValue[], point: Vec3): NearestCable {
  const { x, y, z } = point;
  const all = cables.map((cable) => {
    const { frame } = cable.catenary;
    const closest = new CableGauge(cable.catenary).closestTo(
      frame.station(x, y),
      frame.offset(x, y),
      z,
    );
    return { cable, line: new MeasurementValue(closest, point) };
  });
  return all.reduce((best, next) =>
    next.line.distance < best.line.distance - ROUNDING ? next : best,
  );
}

const ROUNDING = 1e-7;
