import { WGS84 } from '../geometry/crs/crs.ts';
import { transformOutOf } from '../geometry/crs/transform.ts';
import type { FeatureGeometry } from '../geometry/features.ts';
import { checkedRows } from './checked-rows.ts';
import { windRings } from './geometries.ts';
import type { Cell, ColumnType, Layer, Row, Rows } from './layer.ts';
import { textChunks } from './text-chunks.ts';

/** RFC 7946: longitude and latitude in WGS 84, with one feature to a line. */
export async function* writeGeoJson(layer: Layer, rows: Rows): AsyncGenerator<Uint8Array> {
  const transform = await transformOutOf(layer.crs, WGS84);
  const place = (position: number[]) => {
    const [x, y, z] = position as [number, number, number?];
    const point = transform.apply({ x, y, z: z ?? 0 });
    // Both roundings keep a tenth of a millimetre.
    const plan = [round(point.x, 1e9), round(point.y, 1e9)];
    return z === undefined ? plan : [...plan, round(point.z, 1e4)];
  };
  const keys = layer.columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const featureOf = ({ values, geometry }: Row, index: number) => {
    const properties = values.map(
      (value, at) => keys[at]! + jsonOf(value, layer.columns[at]!.type),
    );
    return (
      `${index > 0 ? ',' : ''}\n{"type":"Feature","properties":{${properties.join(',')}},` +
      `"geometry":${JSON.stringify(geometry && wound(geometry))}}`
    );
  };
  yield* textChunks(
    `{"type":"FeatureCollection","name":${JSON.stringify(layer.name)},"features":[`,
    checkedRows(layer, rows, place),
    featureOf,
    '\n]}\n',
  );
}

const round = (value: number, steps: number) => Math.round(value * steps) / steps;

function jsonOf(value: Cell, type: ColumnType): string {
  if (type === 'json' && value !== null) return String(value);
  const json = JSON.stringify(value);
  // Readers guess a column's type, and would take whole numbers for integers.
  return type === 'number' && /^-?\d+$/.test(json) ? `${json}.0` : json;
}

function wound(geometry: FeatureGeometry): FeatureGeometry {
  const wind = (rings: number[][][]) => windRings(rings, 'anticlockwise');
  switch (geometry.type) {
    case 'Polygon':
      return { ...geometry, coordinates: wind(geometry.coordinates) };
    case 'MultiPolygon':
      return { ...geometry, coordinates: geometry.coordinates.map(wind) };
    case 'GeometryCollection':
      return { ...geometry, geometries: geometry.geometries.map(wound) };
    default:
      return geometry;
  }
}
