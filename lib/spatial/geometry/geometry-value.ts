import { WayleaveError } from '../../errors.ts';
import { T } from '../../formula/types.ts';
import { hostType, type HostType } from '../../formula/values/host.ts';
import type { Json } from '../../formula/values/value.ts';
import { describeCrs, type Crs } from '../../geometry/crs/crs.ts';
import { featureGeometryOf } from '../../geometry/features.ts';
import type { Shape } from '../../geometry/shape.ts';
import { SpatialValue } from '../spatial-value.ts';

/** Points, lines and polygons. A cell of a grid is one with an id. */
export class GeometryValue extends SpatialValue {
  readonly type = geometryType;
  readonly parts: Shape[];
  readonly id: string | undefined;
  /** Set once it is reprojected out of the project's CRS, and its parts are in this one's numbers. */
  readonly foreignCrs: Crs | undefined;

  constructor(parts: Shape[], id?: string, foreignCrs?: Crs) {
    super();
    this.parts = parts;
    this.id = id;
    this.foreignCrs = foreignCrs;
  }

  shapes(): Shape[] {
    if (!this.foreignCrs) return this.parts;
    throw new WayleaveError(
      `The geometry was reprojected to ${describeCrs(this.foreignCrs)}, so it has no place in the project. Use the original.`,
    );
  }

  /** Geometries with the same coordinates are equal. */
  override key(): string {
    return this.toText();
  }

  override toText(): string {
    return JSON.stringify(this.toJson());
  }

  override toJson(): Json {
    return featureGeometryOf(this.parts);
  }
}

export const geometryType: HostType = hostType(GeometryValue, 'Geometry', () => ({
  id: {
    type: T.text,
    about: 'A grid cell\'s column and row, such as "12_-3". Null for any other geometry.',
    get: ({ id }) => id ?? null,
  },
  geometry: { type: geometryType, about: 'The geometry itself.', get: (geometry) => geometry },
}));
