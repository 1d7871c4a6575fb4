import { WayleaveError } from '../errors.ts';
import type { Context } from '../formula/evaluate/context.ts';
import type { ServiceHost } from '../formula/functions/text/urls.ts';
import type { Maybe } from '../formula/maybe.ts';
import type { Value } from '../formula/values/value.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import type { Box2 } from '../geometry/space.ts';
import type { PointCloud } from '../lidar/cloud/point-cloud.ts';
import type { NetworkType } from '../network/records.ts';
import type { WeatherSettings } from '../network/weather/settings.ts';
import type { NetworkSource } from './objects/network-source.ts';

export interface WorldParts {
  crs: Crs;
  cloud: PointCloud;
  network: NetworkSource;
  weather: WeatherSettings;
  /** The names of the columns that are not built in. */
  columns: Record<NetworkType, readonly string[]>;
  services: ServiceHost['services'];
  dataFileNames: readonly string[];
  dataFile(name: string): Promise<Uint8Array>;
  /** The Model's own fields, where they were computed once for a whole run. */
  modelField?(name: string, context: Context): Maybe<Value> | undefined;
}

/** All that a formula can see of a project. It is the host of a formula session. */
export class World {
  readonly crs: Crs;
  readonly cloud: PointCloud;
  readonly network: NetworkSource;
  readonly weather: WeatherSettings;
  readonly columns: WorldParts['columns'];
  readonly services: ServiceHost['services'];
  readonly dataFileNames: readonly string[];
  readonly dataFile: WorldParts['dataFile'];
  readonly modelField: WorldParts['modelField'];

  constructor(parts: WorldParts) {
    this.crs = parts.crs;
    this.cloud = parts.cloud;
    this.network = parts.network;
    this.weather = parts.weather;
    this.columns = parts.columns;
    this.services = parts.services;
    this.dataFileNames = parts.dataFileNames;
    this.dataFile = (name) => parts.dataFile(name);
    this.modelField = (name, context) => parts.modelField?.(name, context);
  }

  /** The plan box of every pole and span. */
  networkAreas(): Promise<Box2[]> {
    return this.network.areas();
  }
}

export function worldOf({ host }: Pick<Context, 'host'>): World {
  if (host instanceof World) return host;
  throw new WayleaveError('This needs a project. Give one with --project.');
}
