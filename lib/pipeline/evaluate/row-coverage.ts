import type { Shape } from '../../geometry/shape.ts';
import { coverageOf } from '../../lidar/cloud/coverage.ts';
import type { PointCloud } from '../../lidar/cloud/point-cloud.ts';

/** The least coverage among the datasets that a row's formulas asked. Null when it is unknown. */
export async function rowCoverage(
  cloud: PointCloud,
  effects: Iterable<string>,
  shapes: readonly Shape[],
): Promise<number | null> {
  const named = [...effects].flatMap((effect) => /^dataset:(.*)/s.exec(effect)?.[1] ?? []);
  let least: number | null = 1;
  for (const name of named.length > 0 ? named.sort() : ['']) {
    const share = await coverageOf(cloud, shapes, name ? [name] : undefined);
    least = least === null || share === null ? null : Math.min(least, share);
  }
  // Rounded down, so that 1 always means all of it.
  return least === null ? null : Math.floor(least * 1000 + 1e-6) / 1000;
}
