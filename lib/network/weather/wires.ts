import { WayleaveError } from '../../errors.ts';
import type { CatenaryData } from '../../geometry/cables/catenary.ts';
import { describeSource, STRINGING, type Pole, type Span, type Wire } from '../records.ts';
import { referenceOf } from './environments.ts';
import { layoutOfConstruction, layoutOfRows, type Layout, type SpanSite } from './layouts.ts';
import { loadOn } from './loads.ts';
import { naming, requireEntry } from './named.ts';
import type { StringingRule, WeatherSettings } from './settings.ts';
import { givesShape, hang } from './stringing.ts';

export interface HungWire {
  readonly name: string;
  readonly conductor?: string;
  /** Its curve in the reference environment; blown to the right, if that has wind. */
  readonly catenary: CatenaryData;
  /** Absent from a wire that comes from a construction. */
  readonly row?: Wire;
}

/** The span's rows of the wires table or, when it has none, the wires of its construction. */
export function wiresOfSpan(site: SpanSite, settings: WeatherSettings): HungWire[] {
  const { span, wires, fitProblem } = site;
  const unfitted =
    fitProblem && wires.length === 0 ? `, which could not be fitted (${fitProblem})` : '';
  return naming(`${placeOf(span)}${unfitted}`, () => {
    const layouts = (wires.length > 0 ? layoutOfRows : layoutOfConstruction)(site, settings);
    return layouts.map((layout) =>
      naming(`wire "${layout.name}"`, () => hangWire(layout, site, settings)),
    );
  });
}

/** Whether a wire's height rests on a pole's `ground_z` that is not there. */
export function needsGround({ pole1, pole2, wires }: SpanSite): boolean {
  const lacks = (pole: Pole, z: 'z1' | 'z2') =>
    pole.ground_z === undefined && (wires.length === 0 || wires.some((w) => w[z] === undefined));
  return lacks(pole1, 'z1') || lacks(pole2, 'z2');
}

export const placeOf = (span: Span): string => `Span "${span.id}"${describeSource(span)}`;

function hangWire(layout: Layout, site: SpanSite, settings: WeatherSettings): HungWire {
  const { name, row, offset1, z1, offset2, z2 } = layout;
  const { span, pole1, pole2 } = site;
  // The most particular word wins, so the project's defaults come after the construction.
  const isDefault = (key: string) => span.defaulted?.includes(key) ?? false;
  const shapeIsDefault = STRINGING.some(isDefault);
  const rules: (StringingRule | undefined)[] = [
    layout.own,
    shapeIsDefault ? undefined : span,
    layout.construction,
    span,
  ];
  const conductor =
    layout.own.conductor ??
    (isDefault('conductor') ? undefined : span.conductor) ??
    layout.construction?.conductor ??
    span.conductor;

  const rule = rules.find(givesShape) ?? {};
  const reference = referenceOf(settings);
  const needsLoad = rule.tension !== undefined || reference.wind_pressure > 0;
  if (reference.wind_pressure > 0 && conductor === undefined) throw new WayleaveError(NO_CONDUCTOR);
  const load =
    needsLoad && conductor !== undefined
      ? loadOn(requireEntry(settings.conductors, conductor, 'conductor'), reference)
      : undefined;
  const swing = load ? Math.atan2(load.sideways, load.down) : 0;
  const [from, to] = [
    { x: pole1.x, y: pole1.y },
    { x: pole2.x, y: pole2.y },
  ];
  const catenary = hang({ from, to, offset1, z1, offset2, z2, swing }, rule, load?.total);
  return { name, conductor, catenary: catenary.data, row };
}

export const NO_CONDUCTOR =
  'Its shape in this weather depends on its conductor, and it has none. ' +
  'Name one on the wire, its span or its construction.';
