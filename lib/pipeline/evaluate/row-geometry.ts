import { WayleaveError } from '../../errors.ts';
import { entryOf, isRecord } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import { Vector } from '../../formula/values/vector.ts';
import { featureGeometryOf } from '../../geometry/features.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Shape } from '../../geometry/shape.ts';
import { shapesOf } from '../../spatial/geometry/shapes-of.ts';
import { NetworkObject } from '../../spatial/objects/network-object.ts';
import { SpatialValue } from '../../spatial/spatial-value.ts';

/** Where an item of a report's source lies. A map lies at its `geometry`. */
export async function footprintOf(item: Value): Promise<Shape[]> {
  if (item instanceof SpatialValue) return item.footprint();
  if (item instanceof Vector && item.absolute) return shapesOf(item, 'source');
  return isRecord(item) ? footprintOf(entryOf(item, 'geometry') ?? null) : [];
}

/** The shapes of a row whose report gives no `geometry`. */
export async function ownShapes(item: Value): Promise<Shape[]> {
  if (!(item instanceof NetworkObject)) return footprintOf(item);
  // A row still has its place on the map when the tile under it cannot be read.
  return item.groundShapes().catch((error: unknown) => {
    if (error instanceof WayleaveError) return item.footprint();
    throw error;
  });
}

/** Files hold 3D geometry, so a shape with no height lies at 0. */
export const rowGeometry = (shapes: readonly Shape[]): FeatureGeometry | null =>
  featureGeometryOf(shapes, 0);
