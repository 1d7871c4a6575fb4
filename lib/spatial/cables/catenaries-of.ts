import { WayleaveError } from '../../errors.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { flatten, type Value } from '../../formula/values/value.ts';
import type { Catenary } from '../../geometry/cables/catenary.ts';
import { SpatialValue } from '../spatial-value.ts';
import { CurveValue } from './catenary-value.ts';

/** For a parameter that takes cables. Pass what arrives to `curvesOf`. */
export const CURVES = P.many(P.host(CurveValue, 'a cable or a catenary'));

/** Nothing round no cables would hold no points, and so look clear: that is an error. */
export function curvesOf(values: readonly CurveValue[], argument: string): Catenary[] {
  if (values.length === 0) throw noCables(argument);
  return values.map(({ catenary }) => catenary);
}

/** The curves of cables, catenaries and whatever else is made of them, in lists or not. */
export async function catenariesOf(value: Value, argument: string): Promise<Catenary[]> {
  const catenaries: Catenary[] = [];
  for (const item of flatten([value])) {
    if (item === null) continue;
    const shapes = item instanceof SpatialValue ? await item.shapes() : [];
    const curves = shapes.flatMap((shape) => (shape.kind === 'catenary' ? [shape.catenary] : []));
    if (curves.length === 0) {
      throw new WayleaveError(
        `"${argument}" must be cables or catenaries, such as Cables, not ${describeValue(item)}.`,
      );
    }
    for (const curve of curves) catenaries.push(curve);
  }
  if (catenaries.length === 0) throw noCables(argument);
  return catenaries;
}

const noCables = (argument: string) => new WayleaveError(`"${argument}" holds no cables.`);
