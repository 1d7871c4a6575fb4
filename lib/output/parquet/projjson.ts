import proj4 from 'proj4';
import type { Crs } from '../../geometry/crs/crs.ts';
import { descendantsOf, parseWkt } from '../../geometry/crs/wkt.ts';
import { heightSystemOf, unitNameOf } from '../crs-text.ts';
import { conversionOf, epsgId, projOptionsOf } from './conversion.ts';

/** A projected system as PROJJSON. Undefined where that would say something untrue. */
export function projJsonOf(crs: Crs): object | undefined {
  const conversion = conversionOf(projOptionsOf(crs.projection ?? ''));
  // Only its code would tell a reader how a datum lies against WGS 84.
  const losesShift = !crs.datum.code && crs.datum.toWgs84?.some((value) => value !== 0);
  if (!conversion || losesShift) return undefined;

  const heights = heightSystemOf(crs);
  const unit = lengthUnit(crs.metresPerUnit);
  const projected = {
    type: 'ProjectedCRS',
    name: heights ? crs.name.split(' + ')[0] : crs.name,
    base_crs: baseOf(crs),
    conversion,
    coordinate_system: {
      subtype: 'Cartesian',
      axis: [axis('Easting', 'E', 'east', unit), axis('Northing', 'N', 'north', unit)],
    },
    ...epsgId(crs.horizontalCode),
  };
  if (!heights) return { $schema: SCHEMA, ...projected };

  const vertical = {
    type: 'VerticalCRS',
    name: heights.name,
    datum: { type: 'VerticalReferenceFrame', name: heights.datum },
    coordinate_system: {
      subtype: 'vertical',
      axis: [axis('Gravity-related height', 'H', 'up', lengthUnit(crs.metresPerVerticalUnit))],
    },
    ...epsgId(crs.verticalCode),
  };
  return {
    $schema: SCHEMA,
    type: 'CompoundCRS',
    name: crs.name,
    components: [projected, vertical],
    ...(crs.code !== crs.horizontalCode && epsgId(crs.code)),
  };
}

const SCHEMA = 'https://proj.org/schemas/v0.5/projjson.schema.json';

function baseOf(crs: Crs): object {
  const root = parseWkt(crs.wkt ?? '');
  const nameOf = (keyword: RegExp) => descendantsOf(root, keyword)[0]?.values[0];
  const datum = nameOf(/^(DATUM|ENSEMBLE)$/)
    ?.replace(/^D_/, '')
    .replaceAll('_', ' ');
  const { a, b, rf } = new proj4.Proj(crs.projection!) as { a?: number; b?: number; rf?: number };
  return {
    name: crs.datum.name,
    datum: {
      type: 'GeodeticReferenceFrame',
      name: datum ?? crs.datum.name,
      ellipsoid: {
        name: nameOf(/^(SPHEROID|ELLIPSOID)$/) ?? 'unknown',
        semi_major_axis: a,
        ...(rf ? { inverse_flattening: rf } : { semi_minor_axis: b }),
      },
    },
    coordinate_system: {
      subtype: 'ellipsoidal',
      axis: [
        axis('Geodetic latitude', 'Lat', 'north', 'degree'),
        axis('Geodetic longitude', 'Lon', 'east', 'degree'),
      ],
    },
    ...epsgId(crs.datum.code),
  };
}

function axis(name: string, abbreviation: string, direction: string, unit: string | object) {
  return { name, abbreviation, direction, unit };
}

function lengthUnit(metres: number): string | object {
  const name = unitNameOf(metres);
  return metres === 1 ? name : { type: 'LinearUnit', name, conversion_factor: metres };
}
