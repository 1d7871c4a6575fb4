// A proj string's projection, restated with the methods and parameters of the EPSG dataset.

export type ProjOptions = Record<string, string | undefined>;

export const epsgId = (code: number | undefined) => code && { id: { authority: 'EPSG', code } };

export const projOptionsOf = (projection: string): ProjOptions =>
  Object.fromEntries(
    [...projection.matchAll(/\+(\w+)(?:=(\S+))?/g)].map(([, key, value]) => [key!, value ?? '']),
  );

/** Undefined for a projection that cannot be restated exactly. */
export function conversionOf(given: ProjOptions): object | undefined {
  const options = withDefaults(given);
  const method = methodOf(options);
  if (!method) return undefined;
  const [name, code, wanted] = method;
  const parameters = wanted.map(([name, code, key, unit]) => ({
    name,
    value: Number(options[key] ?? 0),
    unit,
    ...epsgId(code),
  }));
  if (parameters.some(({ value }) => Number.isNaN(value))) return undefined;
  return { name: 'unnamed', method: { name, ...epsgId(code) }, parameters };
}

type Parameter = [name: string, code: number, key: string, unit: 'degree' | 'metre' | 'unity'];
type Method = [name: string, code: number, parameters: Parameter[]];

const ORIGIN: Parameter[] = [
  ['Latitude of natural origin', 8801, 'lat_0', 'degree'],
  ['Longitude of natural origin', 8802, 'lon_0', 'degree'],
];
const OFFSETS: Parameter[] = [
  ['False easting', 8806, 'x_0', 'metre'],
  ['False northing', 8807, 'y_0', 'metre'],
];
const UNSCALED = [...ORIGIN, ...OFFSETS];
const SCALED: Parameter[] = [
  ...ORIGIN,
  ['Scale factor at natural origin', 8805, 'k', 'unity'],
  ...OFFSETS,
];
const CONIC: Parameter[] = [
  ['Latitude of false origin', 8821, 'lat_0', 'degree'],
  ['Longitude of false origin', 8822, 'lon_0', 'degree'],
  ['Latitude of 1st standard parallel', 8823, 'lat_1', 'degree'],
  ['Latitude of 2nd standard parallel', 8824, 'lat_2', 'degree'],
  ['Easting at false origin', 8826, 'x_0', 'metre'],
  ['Northing at false origin', 8827, 'y_0', 'metre'],
];
const OBLIQUE: Parameter[] = [
  ['Latitude of projection centre', 8811, 'lat_0', 'degree'],
  ['Longitude of projection centre', 8812, 'lonc', 'degree'],
  ['Azimuth of initial line', 8813, 'alpha', 'degree'],
  ['Angle from Rectified to Skew Grid', 8814, 'gamma', 'degree'],
  ['Scale factor on initial line', 8815, 'k', 'unity'],
];
const CENTRE_OFFSETS: Parameter[] = [
  ['Easting at projection centre', 8816, 'x_0', 'metre'],
  ['Northing at projection centre', 8817, 'y_0', 'metre'],
];

function withDefaults(given: ProjOptions): ProjOptions {
  const options = { k: given.k_0 ?? '1', gamma: given.alpha, ...given };
  switch (given.proj) {
    case 'utm':
      return {
        ...options,
        proj: 'tmerc',
        lat_0: '0',
        lon_0: String(6 * Number(given.zone) - 183),
        k: '0.9996',
        x_0: '500000',
        y_0: 'south' in given ? '10000000' : '0',
      };
    case 'somerc':
      return { ...options, proj: 'omerc', lonc: given.lon_0, alpha: '90', gamma: '90' };
    case 'lcc':
      return 'lat_2' in given ? options : { lat_0: given.lat_1, lat_2: given.lat_1, ...options };
    default:
      return options;
  }
}

function methodOf(options: ProjOptions): Method | undefined {
  if ('pm' in options || (options.axis ?? 'enu') !== 'enu') return undefined;
  switch (options.proj) {
    case 'tmerc':
      return ['Transverse Mercator', 9807, SCALED];
    case 'lcc':
      if (options.lat_0 === options.lat_1 && options.lat_1 === options.lat_2) {
        return ['Lambert Conic Conformal (1SP)', 9801, SCALED];
      }
      return Number(options.k) === 1 ? ['Lambert Conic Conformal (2SP)', 9802, CONIC] : undefined;
    case 'aea':
      return ['Albers Equal Area', 9822, CONIC];
    case 'sterea':
      return ['Oblique Stereographic', 9809, SCALED];
    case 'laea':
      return ['Lambert Azimuthal Equal Area', 9820, UNSCALED];
    case 'cass':
      return 'hyperbolic' in options ? undefined : ['Cassini-Soldner', 9806, UNSCALED];
    case 'poly':
      return ['American Polyconic', 9818, UNSCALED];
    case 'nzmg':
      return ['New Zealand Map Grid', 9811, UNSCALED];
    case 'omerc':
      if (options.alpha === undefined || 'no_rot' in options) return undefined;
      return 'no_uoff' in options || 'no_off' in options
        ? ['Hotine Oblique Mercator (variant A)', 9812, [...OBLIQUE, ...OFFSETS]]
        : ['Hotine Oblique Mercator (variant B)', 9815, [...OBLIQUE, ...CENTRE_OFFSETS]];
    default:
      return undefined;
  }
}
