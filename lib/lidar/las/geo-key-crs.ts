// GeoTIFF keys restated as WKT. Keys may override the units of the EPSG systems that they name,
// as in the many surveys that give a state plane's metric code and are in feet.
import { WayleaveError } from '../../errors.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { childOf, parseWkt, US_SURVEY_FOOT } from '../../geometry/crs/wkt.ts';
import { type GeoKeys, KEY } from './geo-keys.ts';

const GEOGRAPHIC_MODEL = 2;

const UNITS = new Map([
  [9001, { name: 'metre', metres: 1 }],
  [9002, { name: 'foot', metres: 0.3048 }],
  [9003, { name: 'US survey foot', metres: US_SURVEY_FOOT }],
]);

type Unit = { name: string; metres: number };

const METHODS = new Map([
  [1, 'Transverse_Mercator'],
  [3, 'Hotine_Oblique_Mercator'],
  [7, 'Mercator_1SP'],
  [8, 'Lambert_Conformal_Conic_2SP'],
  [9, 'Lambert_Conformal_Conic_1SP'],
  [10, 'Lambert_Azimuthal_Equal_Area'],
  [11, 'Albers_Conic_Equal_Area'],
  [16, 'Oblique_Stereographic'],
  [18, 'Cassini_Soldner'],
  [22, 'Polyconic'],
  [26, 'New_Zealand_Map_Grid'],
  [9815, 'Hotine_Oblique_Mercator_Azimuth_Center'],
]);

/** Writers use the keys for a natural origin, a false origin and a centre as if they were one. */
const PARAMETERS = {
  standard_parallel_1: [3078],
  standard_parallel_2: [3079],
  latitude_of_origin: [3085, 3081, 3089],
  central_meridian: [3084, 3080, 3088],
  false_easting: [3086, 3082, 3090],
  false_northing: [3087, 3083, 3091],
  scale_factor: [3092, 3093],
  azimuth: [3094],
  rectified_grid_angle: [3096],
};

/** GeoTIFF 1.0 numbered vertical systems by their datums. */
const OLD_VERTICAL_CODES = new Map([
  [5101, 5701],
  [5102, 5702],
  [5103, 5703],
  [5104, 5736],
  [5105, 5705],
  [5106, 5706],
]);

/** Undefined when the keys name no system. */
export async function horizontalOfGeoKeys(keys: GeoKeys): Promise<string | undefined> {
  if (keys.get(KEY.modelType) === GEOGRAPHIC_MODEL) return geographicOf(keys);
  const size = keys.get(KEY.linearUnitSize);
  const unit = size ? { name: 'unknown', metres: size } : UNITS.get(keys.get(KEY.linearUnit) ?? 0);
  const code = keys.get(KEY.projectedSystem);
  if (code === undefined) return userDefined(keys, unit ?? UNITS.get(9001)!);
  const { wkt, metresPerUnit } = await resolveCrs(code);
  return unit && differ(unit.metres, metresPerUnit) ? inUnit(wkt!, metresPerUnit, unit) : wkt;
}

export async function withHeightsOfGeoKeys(horizontal: string, keys: GeoKeys): Promise<string> {
  const unit = UNITS.get(keys.get(KEY.verticalUnit) ?? 0);
  const code = keys.get(KEY.verticalSystem);
  const listed = code === undefined ? undefined : await verticalSystem(code);
  let vertical = listed?.wkt;
  if (unit && (!listed || differ(unit.metres, listed.metres))) {
    const datum = listed?.datum ?? 'unknown';
    vertical = `VERT_CS["${datum} height (${unit.name})",VERT_DATUM["${datum}",2005],${unitWkt(unit)},AXIS["Up",UP]]`;
  }
  if (!vertical) return horizontal;
  const names = [horizontal, vertical].map((wkt) => /"([^"]*)"/.exec(wkt)?.[1]);
  return `COMPD_CS["${names.join(' + ')}",${horizontal},${vertical}]`;
}

/** Undefined for a code that is not a system of heights, such as an ellipsoid's. */
async function verticalSystem(code: number) {
  try {
    const crs = await resolveCrs(`EPSG:4326+${OLD_VERTICAL_CODES.get(code) ?? code}`);
    const wkt = childOf(parseWkt(crs.wkt!).children[0]!, /^VERT/)?.source;
    return { wkt, datum: crs.verticalDatum, metres: crs.metresPerVerticalUnit };
  } catch (error) {
    if (error instanceof WayleaveError) return undefined;
    throw error;
  }
}

async function geographicOf(keys: GeoKeys): Promise<string | undefined> {
  // EPSG numbers the older datums 2000 above their geographic systems.
  const datum = keys.get(KEY.datum) ?? 0;
  const code = keys.get(KEY.geographicSystem) ?? (datum > 6000 && datum < 6905 && datum - 2000);
  if (code) return (await resolveCrs(code)).wkt;
  const major = keys.get(KEY.semiMajorAxis);
  if (!major) return undefined;
  const minor = keys.get(KEY.semiMinorAxis) ?? major;
  const flattening =
    keys.get(KEY.inverseFlattening) ?? (minor < major ? major / (major - minor) : 0);
  return (
    `GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",${major},${flattening}]],` +
    `PRIMEM["unknown",${keys.get(KEY.primeMeridian) ?? 0}],UNIT["degree",0.0174532925199433]]`
  );
}

async function userDefined(keys: GeoKeys, unit: Unit): Promise<string | undefined> {
  const [method, projection] = [keys.get(KEY.method), keys.get(KEY.projection)];
  if (method === undefined && projection === undefined) return undefined;
  const utm = utmParameters(projection ?? 0, unit);
  const name = METHODS.get(utm ? 1 : (method ?? 0));
  if (!name) {
    const what = method === undefined ? `projection ${projection}` : `projection method ${method}`;
    throw new WayleaveError(`Its GeoTIFF keys use ${what}, which is not supported.`);
  }
  const geographic = await geographicOf(keys);
  if (!geographic) throw new WayleaveError('Its GeoTIFF keys give a projection but no datum.');
  const given = Object.entries(PARAMETERS).map(([parameter, ids]) => {
    const id = ids.find((id) => keys.has(id));
    return [parameter, id && keys.get(id)] as const;
  });
  const parameters = (utm ? Object.entries(utm) : given)
    .filter(([, value]) => value !== undefined)
    .map(([parameter, value]) => `PARAMETER["${parameter}",${value}]`);
  const parts = [geographic, `PROJECTION["${name}"]`, ...parameters, unitWkt(unit)];
  return `PROJCS["unnamed",${parts.join(',')}]`;
}

/** Projections 16001 to 16060 are the northern UTM zones, and 16101 to 16160 the southern. */
function utmParameters(projection: number, { metres }: Unit): Record<string, number> | undefined {
  const zone = projection % 100;
  const hemisphere = projection - zone;
  if (zone < 1 || zone > 60 || (hemisphere !== 16000 && hemisphere !== 16100)) return undefined;
  return {
    latitude_of_origin: 0,
    central_meridian: 6 * zone - 183,
    scale_factor: 0.9996,
    false_easting: 500_000 / metres,
    false_northing: hemisphere === 16100 ? 10_000_000 / metres : 0,
  };
}

/** The same projection in another unit, which no longer has the code. */
function inUnit(wkt: string, oldMetres: number, unit: Unit): string {
  const system = parseWkt(wkt).children[0]!;
  if (system.keyword !== 'PROJCS') {
    throw new WayleaveError(`Its GeoTIFF keys put "${system.values[0]}" in an unusual unit.`);
  }
  const parts = system.children.flatMap(({ keyword, values: [name = '', value], source }) => {
    if (keyword === 'AUTHORITY' || keyword === 'EXTENSION') return [];
    if (keyword === 'UNIT') return unitWkt(unit);
    if (keyword !== 'PARAMETER' || !/easting|northing/i.test(name)) return source;
    return `PARAMETER["${name}",${(Number(value) * oldMetres) / unit.metres}]`;
  });
  return `PROJCS["${system.values[0]} (${unit.name})",${parts.join(',')}]`;
}

const unitWkt = ({ name, metres }: Unit) => `UNIT["${name}",${metres}]`;

const differ = (a: number, b: number) => Math.abs(a / b - 1) > 1e-7;
