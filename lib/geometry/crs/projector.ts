import proj4 from 'proj4';
import { WayleaveError } from '../../errors.ts';
import type { Vec2 } from '../space.ts';
import { describeCrs, type Crs } from './crs.ts';

/** Between a system's own numbers and degrees on its own datum. NaN where there is no answer. */
export interface Projector {
  /** Its ellipsoid, as proj4 options. */
  readonly ellipsoid: string;
  readonly radius: number;
  /** A point in its own numbers at which the projection behaves well. */
  readonly anchor: Vec2;
  toDegrees(point: Vec2): Vec2;
  fromDegrees(point: Vec2): Vec2;
}

/** What proj4 works out from a definition, and leaves out of its types. */
interface Projection {
  a: number;
  b: number;
  x0: number;
  y0: number;
  from_greenwich?: number;
  axis: string;
  forward(point: Vec2): Vec2 | null;
  inverse(point: Vec2): Vec2 | null;
}

const DEGREE = Math.PI / 180;
const NOWHERE = { x: NaN, y: NaN };

export function projectorOf(crs: Crs): Projector {
  const projection = parse(crs);
  const meridian = projection.from_greenwich ?? 0;
  const unit = crs.metresPerUnit;
  // Southern African and Czech systems count west and south.
  const axes = projection.axis;
  const [east, north] = [axes.includes('w') ? -unit : unit, axes.includes('s') ? -unit : unit];
  const swap = ({ x, y }: Vec2) => (axes === 'swu' ? { x: y, y: x } : { x, y });
  const figure = {
    ellipsoid: isWebMercator(crs) ? '+ellps=WGS84' : `+a=${projection.a} +b=${projection.b}`,
    radius: projection.a,
    anchor:
      crs.kind === 'geographic'
        ? { x: 10, y: 45 }
        : swap({ x: projection.x0 / east, y: projection.y0 / north }),
  };
  if (crs.kind === 'geographic') {
    return {
      ...figure,
      toDegrees: ({ x, y }) =>
        Math.abs(y) <= 90 && Math.abs(x) <= 360 ? { x: x + meridian / DEGREE, y } : NOWHERE,
      fromDegrees: ({ x, y }) => ({ x: x - meridian / DEGREE, y }),
    };
  }
  return {
    ...figure,
    toDegrees(point) {
      const { x, y } = swap(point);
      const found = projection.inverse({ x: x * east, y: y * north }) ?? NOWHERE;
      return { x: (found.x + meridian) / DEGREE, y: found.y / DEGREE };
    },
    fromDegrees({ x, y }) {
      const found = projection.forward({ x: x * DEGREE - meridian, y: y * DEGREE }) ?? NOWHERE;
      return swap({ x: found.x / east, y: found.y / north });
    },
  };
}

/** Degrees on one datum to degrees on another, at no height, so that 2D and 3D points agree. */
export function datumShift(from: Crs, to: Crs): (point: Vec2) => Vec2 {
  const geographic = (crs: Crs) =>
    `+proj=longlat ${projectorOf(crs).ellipsoid} +towgs84=${crs.datum.toWgs84?.join(',')}`;
  const converter = proj4(geographic(from), geographic(to));
  return ({ x, y }) => (Number.isFinite(x + y) ? converter.forward({ x, y }) : NOWHERE);
}

/** It projects WGS 84 degrees as if they were on a sphere. */
const isWebMercator = ({ projection }: Crs): boolean =>
  /\+proj=merc .*\+a=6378137 \+b=6378137/.test(projection ?? '');

function parse(crs: Crs): Projection {
  try {
    return new proj4.Proj(crs.projection ?? '') as unknown as Projection;
  } catch {
    // proj4 throws bare text that repeats the whole definition.
    throw new WayleaveError(
      `The projection of ${describeCrs(crs)} is not supported. Convert the data to another CRS first.`,
    );
  }
}
