import type { Profile, WeatherCase } from '../../api.ts';

type Approached = WeatherCase & Required<Pick<WeatherCase, 'closest'>>;

/** The weather in which a cable comes nearest to vegetation. */
export function closestCase({ cases }: Profile): Approached | undefined {
  return cases
    .filter((one): one is Approached => one.closest !== undefined)
    .sort((a, b) => a.closest.world.distance - b.closest.world.distance)[0];
}
