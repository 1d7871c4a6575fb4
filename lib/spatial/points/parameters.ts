import type { Context } from '../../formula/evaluate/context.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import type { Region } from '../../geometry/space.ts';
import { POINT_TYPES, type PointType } from '../../lidar/point-types.ts';
import { worldOf } from '../world.ts';
import { SelectionValue } from './selection-value.ts';

export const LABEL = {
  type: P.text,
  default: '',
  about: 'Names the points in outputs and in the viewer.',
} as const;

export const TYPES = {
  type: P.many(P.choice('point type', POINT_TYPES)),
  optional: true,
  aliases: ['point_cloud_types'],
  about: 'A point type, or a list of them. Without any, it takes every point.',
} as const;

export const DATASET = {
  type: P.text,
  optional: true,
  about: 'A LiDAR dataset. Without it, every dataset wherever no other supersedes it.',
} as const;

export const SELECTION = P.host(SelectionValue, 'a selection of points');

/** The arguments that every function which selects from the cloud has. */
export interface Asked {
  label: string;
  types: PointType[] | undefined;
  dataset: string | undefined;
}

export async function selectIn(
  region: Region,
  { label, types, dataset }: Asked,
  context: Context,
): Promise<SelectionValue> {
  const datasets = dataset === undefined ? undefined : [dataset];
  const selection = await worldOf(context).cloud.select(region, { types, datasets });
  // The row's coverage is then that of the survey that it relied on.
  context.mark(`dataset:${dataset ?? ''}`);
  return new SelectionValue(label, selection);
}
