import { WayleaveError } from '../../errors.ts';
import { Catenary } from '../../geometry/cables/catenary.ts';
import { STRAIGHT } from '../../geometry/cables/plane-catenary.ts';
import type { Span } from '../records.ts';
import { changeState, type State } from './change-of-state.ts';
import { environmentNamed, referenceOf, type Environment } from './environments.ts';
import type { SpanSite } from './layouts.ts';
import { loadOn } from './loads.ts';
import { entryOf, naming, requireEntry } from './named.ts';
import type { SectionSummary } from './sections.ts';
import type { WeatherSettings } from './settings.ts';
import { statedShape } from './stated-shape.ts';
import { hang } from './stringing.ts';
import { NO_CONDUCTOR, placeOf, wiresOfSpan, type HungWire } from './wires.ts';

/** A wire in one environment. */
export interface Cable {
  readonly name: string;
  readonly environment: string;
  readonly catenary: Catenary;
  /** Horizontal. Null when the wire has no conductor to give its weight, or no sag at all. */
  readonly tension: number | null;
}

/**
 * The span's cables in the named environment, or in the reference. Wind gives two for each wire:
 * blown to the right, then to the left.
 */
export function cablesOfSpan(
  site: SpanSite,
  settings: WeatherSettings,
  environmentName?: string,
  section?: SectionSummary,
): Cable[] {
  const reference = referenceOf(settings);
  const environment =
    environmentName === undefined ? reference : environmentNamed(settings, environmentName);
  const weather = { settings, reference, environment, section, span: site.span };
  return wiresOfSpan(site, settings).flatMap((wire) =>
    naming(`${placeOf(site.span)}: wire "${wire.name}" in "${environment.name}"`, () =>
      (environment.wind_pressure > 0 ? [1, -1] : [1]).map((side) => cableOf(wire, side, weather)),
    ),
  );
}

interface Weather {
  readonly settings: WeatherSettings;
  readonly reference: Environment;
  readonly environment: Environment;
  readonly section: SectionSummary | undefined;
  readonly span: Span;
}

function cableOf(wire: HungWire, side: number, weather: Weather): Cable {
  const { settings, environment } = weather;
  const catenary = curveOf(wire, side, weather);
  const { constant } = catenary.data;
  const conductor =
    wire.conductor === undefined ? undefined : entryOf(settings.conductors, wire.conductor);
  const tension =
    conductor && constant < STRAIGHT ? constant * loadOn(conductor, environment).total : null;
  return { name: wire.name, environment: environment.name, catenary, tension };
}

function curveOf(wire: HungWire, side: number, weather: Weather): Catenary {
  const { settings, reference, environment, section, span } = weather;
  const strung = new Catenary({ ...wire.catenary, swing: side * wire.catenary.swing });
  if (environment.reference) return strung;

  const stated = statedShape(wire, span, environment);
  const stillAir = { ...wire.catenary, swing: 0 };
  if (stated && stated.tension === undefined && environment.wind_pressure === 0) {
    return hang(stillAir, stated, undefined);
  }
  if (wire.conductor === undefined) throw new WayleaveError(NO_CONDUCTOR);
  const conductor = requireEntry(settings.conductors, wire.conductor, 'conductor');
  const loadIn = (each: Environment) => {
    const { down, sideways, total } = loadOn(conductor, each);
    return { load: total, swing: side * Math.atan2(sideways, down) };
  };
  if (stated) {
    const { load, swing } = loadIn(environment);
    return hang({ ...stillAir, swing }, stated, load);
  }
  const stateIn = (each: Environment): State => {
    if (each.temperature === undefined) {
      throw new WayleaveError(`The environment "${each.name}" has no temperature. Add one.`);
    }
    return { ...loadIn(each), temperature: each.temperature };
  };
  const states = { from: stateIn(reference), to: stateIn(environment) };
  return changeState(strung, conductor, states, section);
}
