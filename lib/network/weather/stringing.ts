import { WayleaveError } from '../../errors.ts';
import { Catenary, catenaryWithSag, type Hanging } from '../../geometry/cables/catenary.ts';
import { planDistance } from '../../geometry/vectors.ts';
import { STRINGING } from '../records.ts';
import type { StringingRule } from './settings.ts';

export const SHAPE_KEYS = [...STRINGING, 'sag_ratio'] as const;

export const givesShape = (rule: StringingRule | undefined): boolean =>
  SHAPE_KEYS.some((key) => rule?.[key] !== undefined);

/** The curve that a rule gives between two ends. Only a tension needs the `load` on each metre. */
export function hang(hanging: Hanging, rule: StringingRule, load: number | undefined): Catenary {
  const { sag, at_span, sag_ratio, tension, catenary_constant } = rule;
  const withConstant = (constant: number) =>
    new Catenary({ ...hanging, swing: hanging.swing ?? 0, constant });
  if (catenary_constant !== undefined) return withConstant(catenary_constant);
  if (sag_ratio !== undefined) {
    return catenaryWithSag(hanging, sag_ratio * planDistance(hanging.from, hanging.to));
  }
  if (sag !== undefined) {
    if (at_span === undefined) return catenaryWithSag(hanging, sag);
    return withConstant(catenaryWithSag(levelSpan(at_span), sag).data.constant);
  }
  if (tension === undefined) {
    throw new WayleaveError('It has no shape. Give it a sag, a tension or a catenary_constant.');
  }
  if (load === undefined) {
    throw new WayleaveError(
      'A tension gives no shape without the weight of the wire. Give it a conductor, or a sag.',
    );
  }
  return withConstant(tension / load);
}

export function levelSpan(length: number): Hanging {
  return { from: { x: 0, y: 0 }, to: { x: length, y: 0 }, offset1: 0, z1: 0, offset2: 0, z2: 0 };
}
