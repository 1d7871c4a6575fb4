import { WayleaveError } from '../../errors.ts';
import { requireEntry } from './named.ts';
import type { EnvironmentSettings, WeatherSettings } from './settings.ts';

export interface Environment extends EnvironmentSettings {
  readonly name: string;
  readonly reference: boolean;
  readonly wind_pressure: number;
  readonly ice: number;
}

type Settings = Pick<WeatherSettings, 'environments'>;

/** In the project file's order. A project that names none has one, called "reference". */
export function environmentsOf({ environments }: Settings): readonly Environment[] {
  return (
    listed.get(environments) ?? listed.set(environments, listOf(environments)).get(environments)!
  );
}

/** Every wire of every span asks. */
const listed = new WeakMap<Settings['environments'], readonly Environment[]>();

function listOf(environments: Settings['environments']): Environment[] {
  const named = Object.entries(environments).map(([name, environment]) => ({
    ...environment,
    name,
    reference: environment.reference ?? false,
    wind_pressure: environment.wind_pressure ?? 0,
    ice: environment.ice ?? 0,
  }));
  return named.length > 0 ? named : [AS_GIVEN];
}

/** The environment in which the network's sags and tensions hold. */
export function referenceOf(settings: Settings): Environment {
  const reference = environmentsOf(settings).find((environment) => environment.reference);
  if (!reference) throw new WayleaveError(NO_REFERENCE);
  return reference;
}

export function environmentNamed(settings: Settings, name: string): Environment {
  const byName = environmentsOf(settings).map((each) => [each.name, each] as const);
  return requireEntry(Object.fromEntries(byName), name, 'environment');
}

export const NO_REFERENCE =
  'No environment is the reference. Add "reference: true" to the one in which the sags hold.';

const AS_GIVEN: Environment = { name: 'reference', reference: true, wind_pressure: 0, ice: 0 };
