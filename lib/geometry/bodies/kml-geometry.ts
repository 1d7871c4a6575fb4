import { WayleaveError } from '../../errors.ts';
import type { SimpleGeometry } from '../features.ts';
import { childNamed, textOf, type XmlElement } from './xml.ts';

export interface KmlPart {
  /** Longitude, latitude and, where the file gives one, altitude. Rings are closed. */
  geometry: SimpleGeometry;
  /** What the altitude is measured from. On the ground, it is ignored. */
  altitude: 'absolute' | 'relative' | 'ground';
  /** It has a wall down to the ground. */
  extruded: boolean;
}

export function partsOf(element: XmlElement, fileName: string): KmlPart[] {
  if (/^Multi(Geometry|Track)$/.test(element.name)) {
    return element.children.flatMap((child) => partsOf(child, fileName));
  }
  const geometry = geometryOf(element, fileName);
  if (!geometry) return [];
  const mode = textOf(element, 'altitudeMode')?.toLowerCase() ?? '';
  const altitude = mode === 'absolute' ? mode : mode.startsWith('relative') ? 'relative' : 'ground';
  return [{ geometry, altitude, extruded: /^(1|true)$/i.test(textOf(element, 'extrude') ?? '') }];
}

function geometryOf(element: XmlElement, fileName: string): SimpleGeometry | undefined {
  switch (element.name) {
    case 'Point':
      return { type: 'Point', coordinates: positionsOf(element, 1, fileName)[0]! };
    case 'LineString':
    case 'Track':
      return { type: 'LineString', coordinates: positionsOf(element, 2, fileName) };
    case 'LinearRing':
      return { type: 'LineString', coordinates: ringOf(element, fileName) };
    case 'Polygon': {
      const outer = childNamed(childNamed(element, 'outerBoundaryIs'), 'LinearRing');
      if (!outer)
        throw new WayleaveError(`${fileName}:${element.line}: The Polygon has no outer ring.`);
      const holes = element.children
        .filter(({ name }) => name === 'innerBoundaryIs')
        .flatMap(({ children }) => children.filter(({ name }) => name === 'LinearRing'));
      return {
        type: 'Polygon',
        coordinates: [outer, ...holes].map((ring) => ringOf(ring, fileName)),
      };
    }
    default:
      return undefined;
  }
}

function ringOf(element: XmlElement, fileName: string): number[][] {
  const ring = positionsOf(element, 3, fileName);
  return ring[0]!.join() === ring.at(-1)!.join() ? ring : [...ring, ring[0]!];
}

function positionsOf(element: XmlElement, least: number, fileName: string): number[][] {
  const place = `${fileName}:${(childNamed(element, 'coordinates') ?? element).line}`;
  const tuples =
    element.name === 'Track'
      ? element.children
          .filter(({ name }) => name === 'coord')
          .map(({ text }) => text.trim().replace(/\s+/g, ','))
      : (textOf(element, 'coordinates') ?? '')
          .replace(/\s+/g, ' ')
          .replace(/ ?, ?/g, ',')
          .split(' ')
          .filter(Boolean);
  if (tuples.length < least) {
    throw new WayleaveError(
      `${place}: A ${element.name} needs at least ${least} coordinates, and has ${tuples.length}.`,
    );
  }
  return tuples.map((tuple) => {
    const position = tuple
      .replace(/,$/, '')
      .split(',')
      .map((number) => (number ? Number(number) : NaN));
    const [longitude = NaN, latitude = NaN, altitude = 0] = position;
    if (
      position.length <= 3 &&
      Math.abs(longitude) <= 360 &&
      Math.abs(latitude) <= 90 &&
      Number.isFinite(altitude)
    ) {
      return position;
    }
    throw new WayleaveError(
      `${place}: ${JSON.stringify(tuple.slice(0, 60))} is not longitude,latitude or longitude,latitude,altitude in degrees.`,
    );
  });
}
