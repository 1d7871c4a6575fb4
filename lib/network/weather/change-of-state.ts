import { WayleaveError } from '../../errors.ts';
import { Catenary, catenaryWhere } from '../../geometry/cables/catenary.ts';
import type { PlaneCatenary } from '../../geometry/cables/plane-catenary.ts';
import type { SectionSummary } from './sections.ts';
import type { Conductor } from './settings.ts';
import { levelSpan } from './stringing.ts';

export interface State {
  readonly temperature: number;
  /** The whole load on each metre, and its angle from straight down. */
  readonly load: number;
  readonly swing: number;
}

export const ELASTIC_KEYS = ['area', 'modulus', 'expansion'] as const;

/**
 * The curve of a wire in another state, by the linear model: its unstressed length grows with
 * temperature, and it stretches in proportion to its mean tension.
 */
export function changeState(
  reference: Catenary,
  conductor: Conductor,
  states: { readonly from: State; readonly to: State },
  section?: SectionSummary,
): Catenary {
  const { from, to } = states;
  if (section && section.spanCount > 1) {
    const { constant } = reference.data;
    const ruling = new Catenary({ ...levelSpan(section.rulingSpan), constant, swing: from.swing });
    const changed = changeState(ruling, conductor, states);
    return new Catenary({ ...reference.data, constant: changed.data.constant, swing: to.swing });
  }

  const { area, modulus, expansion } = conductor;
  if (area === undefined || modulus === undefined || expansion === undefined) {
    const missing = ELASTIC_KEYS.filter((key) => conductor[key] === undefined).join(', ');
    throw new WayleaveError(`A change of weather needs its conductor's ${missing}. Add that.`);
  }
  const strain = (curve: PlaneCatenary, { load }: State) =>
    (curve.constant * load * curve.meanTensionRatio) / (modulus * area);
  const unstressed = (curve: PlaneCatenary, state: State) =>
    curve.length / (1 + strain(curve, state));

  if (strain(reference.curve, from) > MOST_STRAIN) {
    throw new WayleaveError(
      `Its sag of ${reference.sag.toFixed(3)} m needs a tension that would break its conductor, ` +
        'so it has no shape in other weather. Check the sag, and the area and modulus.',
    );
  }
  const growth = 1 + expansion * (to.temperature - from.temperature);
  const length = unstressed(reference.curve, from) * growth;
  const hanging = { ...reference.data, swing: to.swing };
  return catenaryWhere(hanging, (curve) => unstressed(curve, to) - length);
}

/** Conductors break at a few per cent. */
const MOST_STRAIN = 0.05;
