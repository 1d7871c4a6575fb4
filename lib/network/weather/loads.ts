import { WayleaveError } from '../../errors.ts';
import type { Conductor, EnvironmentSettings } from './settings.ts';

/** Newtons on each metre of wire. */
export interface Load {
  readonly down: number;
  readonly sideways: number;
  readonly total: number;
}

export function loadOn(conductor: Conductor, environment: EnvironmentSettings): Load {
  const { ice = 0, wind_pressure = 0, ice_density = GLAZE_DENSITY } = environment;
  if (conductor.diameter === undefined && (ice > 0 || wind_pressure > 0)) {
    throw new WayleaveError('Wind and ice need the conductor\'s "diameter". Add it.');
  }
  const diameter = conductor.diameter ?? 0;
  const down = (conductor.mass + ice_density * Math.PI * ice * (diameter + ice)) * GRAVITY;
  const sideways = wind_pressure * (diameter + 2 * ice);
  return { down, sideways, total: Math.hypot(down, sideways) };
}

const GRAVITY = 9.80665;

/** 57.3 lb/ft³, in kg/m³. */
const GLAZE_DENSITY = 917.86;
