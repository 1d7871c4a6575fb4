// proj4 reads WKT too, but puts oblique, south-facing and grad-based systems kilometres out without
// a word. So WKT is restated as a proj string here, and a method that is not listed is refused.
import { childOf, comparableName, descendantsOf, unitOf, type WktNode } from './wkt.ts';

type Options = Record<string, number | string>;

const METHODS: [RegExp, Options][] = [
  [/^(transversemercator|gausskruger)$/, { proj: 'tmerc' }],
  [/^transversemercatorsouthorientated$/, { proj: 'tmerc', axis: 'wsu' }],
  [/^lambert(conformalconic|conicconformal)([12]sp)?$/, { proj: 'lcc' }],
  [/^albers(conic)?(equalarea)?$/, { proj: 'aea' }],
  [/^(oblique|double)stereographic$/, { proj: 'sterea' }],
  [/^lambertazimuthalequalarea$/, { proj: 'laea' }],
  [/^mercator([12]sp|variant[ab])?$/, { proj: 'merc' }],
  [
    /^(hotineobliquemercator(varianta|azimuthnaturalorigin)?|rectifiedskeworthomorphicnaturalorigin)$/,
    { proj: 'omerc', no_uoff: 'true' },
  ],
  [
    /^(hotineobliquemercator(variantb|azimuthcenter)|rectifiedskeworthomorphiccenter)$/,
    { proj: 'omerc' },
  ],
  [/^cassini(soldner)?$/, { proj: 'cass' }],
  [/^(american)?polyconic$/, { proj: 'poly' }],
  [/^newzealandmapgrid$/, { proj: 'nzmg' }],
];

const PARAMETERS: [RegExp, string, 'angle' | 'length' | 'ratio'][] = [
  [/easting/, 'x_0', 'length'],
  [/northing/, 'y_0', 'length'],
  [/^scalefactor/, 'k', 'ratio'],
  [/standardparallel1|1ststandardparallel/, 'lat_1', 'angle'],
  [/standardparallel2|2ndstandardparallel/, 'lat_2', 'angle'],
  [/^latitudeof/, 'lat_0', 'angle'],
  [/^longitudeof|^centralmeridian/, 'lon_0', 'angle'],
  [/^azimuth/, 'alpha', 'angle'],
  [/rectified|^xyplanerotation/, 'gamma', 'angle'],
];

const WEB_MERCATOR: Options = { proj: 'merc', a: 6378137, b: 6378137, k: 1 };
const DEGREE = Math.PI / 180;

export function projectionOf(system: WktNode): string | undefined {
  const options = projectionOptions(system);
  return (
    options &&
    Object.entries(options)
      .map(([key, value]) => `+${key}=${value}`)
      .join(' ')
  );
}

/** In metres and degrees, and alike for every dialect's way of writing one projection. */
export function projectionOptions(system: WktNode): Options | undefined {
  const [ellipsoid] = descendantsOf(system, /^(SPHEROID|ELLIPSOID)$/);
  if (!ellipsoid) return undefined;
  const a = Number(ellipsoid.values[1]) * (unitOf(ellipsoid) ?? 1);
  const rf = Number(ellipsoid.values[2]);
  const [meridian] = descendantsOf(system, /^PRIMEM(ERIDIAN)?$/);
  const pm = meridian ? Number(meridian.values[1]) * degreesIn(unitOf(meridian)) : 0;
  const figure = { a, ...(rf ? { rf } : { b: a }), ...(pm !== 0 && { pm }) };
  const method = system.keyword.startsWith('PROJ') ? methodOf(system) : { proj: 'longlat' };
  if (method === WEB_MERCATOR || !method) return method;
  const options = { ...method, ...figure };
  return Object.values(options).some(Number.isNaN) ? undefined : options;
}

function methodOf(system: WktNode): Options | undefined {
  const conversion = childOf(system, /^CONVERSION$/) ?? system;
  const name = comparableName(childOf(conversion, /^(PROJECTION|METHOD)$/)?.values[0] ?? '');
  const extension = childOf(system, /^EXTENSION$/)?.values[1] ?? '';
  if (/pseudomercator|auxiliarysphere/.test(name) || /\+proj=merc .*\+b=6378137/.test(extension)) {
    return WEB_MERCATOR;
  }
  const method = METHODS.find(([pattern]) => pattern.test(name))?.[1];
  const countsWest = system.children.some(
    ({ keyword, values }) => keyword === 'AXIS' && /^west$/i.test(values[1] ?? ''),
  );
  if (!method || (countsWest && !method.axis)) return undefined;

  const base = childOf(system, /^(GEOGCS|BASEGEO[GD]CRS)$/);
  const numbers: Record<string, number> = { k: 1 };
  for (const parameter of conversion.children.filter(({ keyword }) => keyword === 'PARAMETER')) {
    const known = PARAMETERS.find(([pattern]) =>
      pattern.test(comparableName(parameter.values[0] ?? '')),
    );
    if (!known) return undefined;
    const [, key, kind] = known;
    const unit = unitOf(parameter);
    const factors = {
      angle: degreesIn(unit ?? (base && unitOf(base))),
      length: unit ?? unitOf(system) ?? 1,
      ratio: 1,
    };
    numbers[key] = Number(parameter.values[1]) * factors[kind];
  }
  return inProjTerms(method, numbers);
}

function inProjTerms(method: Options, numbers: Record<string, number>): Options {
  const { k = 1, lat_0 = 0, lon_0 = 0, lat_1, alpha = 0, gamma = alpha } = numbers;
  if (method.proj === 'lcc')
    return { ...method, ...numbers, lat_1: lat_1 ?? lat_0, lat_2: numbers.lat_2 ?? lat_1 ?? lat_0 };
  if (method.proj === 'merc' && lat_1) return { ...method, ...numbers, lat_ts: lat_1 };
  // Esri turns a grid to face south by a negative scale.
  if (method.proj === 'tmerc' && k < 0) return { ...method, ...numbers, k: -k, axis: 'wsu' };
  if (method.proj !== 'omerc') return { ...method, ...numbers };
  const centre = { k, lat_0, x_0: numbers.x_0 ?? 0, y_0: numbers.y_0 ?? 0 };
  if (alpha === 90 && gamma === 90) return { proj: 'somerc', ...centre, lon_0 };
  return { ...method, ...centre, lonc: lon_0, alpha: signed(alpha), gamma: signed(gamma) };
}

const signed = (degrees: number) => (degrees > 180 ? degrees - 360 : degrees);

/** Files round the degree and the grad, which would move a meridian by centimetres. */
const degreesIn = (radians = DEGREE) => Number((radians / DEGREE).toPrecision(5));
