import type { NetworkSettings } from '../settings.ts';

import type { Stringing } from '../records.ts';

// The project file's weather keys, in SI units and °C.

export interface WeatherSettings {
  readonly network?: Pick<NetworkSettings, 'wires'>;
  readonly conductors: Readonly<Record<string, Conductor>>;
  readonly constructions: Readonly<Record<string, Construction>>;
  readonly environments: Readonly<Record<string, EnvironmentSettings>>;
}

export interface Conductor {
  readonly mass: number;
  readonly diameter?: number;
  readonly area?: number;
  readonly modulus?: number;
  readonly expansion?: number;
}

/** A wire's shape, said in one of four ways that suit a span of any length. */
export interface StringingRule extends Stringing {
  /** The length of the level span on which `sag` holds. Other spans share its catenary constant. */
  readonly at_span?: number;
  /** The sag as a share of the span's length. */
  readonly sag_ratio?: number;
}

export interface Construction extends StringingRule {
  readonly conductor?: string;
  readonly wires: Readonly<Record<string, Attachment>>;
}

/** A wire's place on a pole: `height` above its ground, or `drop` below its top. */
export interface Attachment extends StringingRule {
  readonly offset: number;
  readonly height?: number;
  readonly drop?: number;
  readonly conductor?: string;
}

/** A shape that is given here, for all wires or by name, replaces the change of state. */
export interface EnvironmentSettings extends StringingRule {
  readonly reference?: boolean;
  readonly temperature?: number;
  readonly wind_pressure?: number;
  /** Its thickness, all round the wire. */
  readonly ice?: number;
  readonly ice_density?: number;
  readonly wires?: Readonly<Record<string, StringingRule>>;
}
