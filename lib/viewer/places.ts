import { fromMetres, WGS84 } from '../geometry/crs/crs.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import { transformOutOf } from '../geometry/crs/transform.ts';
import { withHeight } from '../geometry/shape.ts';
import type { Position } from '../geometry/shape.ts';
import type { Place } from './api.ts';
import { noting } from './faults.ts';

/** A position as a crew needs it. A CRS that cannot be projected gives no latitude. */
export async function placeOf(crs: Crs, name: string, position: Position): Promise<Place> {
  const onGlobe = await noting(new Set(), async () =>
    (await transformOutOf(crs, WGS84)).apply(withHeight(position)),
  );
  return { name, ...fromMetres(crs, position), latitude: onGlobe?.y, longitude: onGlobe?.x };
}
