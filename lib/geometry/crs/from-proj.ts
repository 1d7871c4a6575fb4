import { WayleaveError } from '../../errors.ts';
import type { Crs, Datum } from './crs.ts';
import { singleEntryOf } from './table.ts';
import { exactUnit, US_SURVEY_FOOT } from './wkt.ts';

const UNITS = new Map(
  Object.entries({ m: 1, km: 1000, ft: 0.3048, 'us-ft': US_SURVEY_FOOT, yd: 0.9144 }),
);

const DATUM_CODES = new Map(
  Object.entries({
    wgs84: 4326,
    nad83: 4269,
    nad27: 4267,
    osgb36: 4277,
    potsdam: 4314,
    ggrs87: 4121,
    carthage: 4223,
    hermannskogel: 4312,
    ire65: 4299,
    nzgd49: 4272,
  }),
);

export function crsFromProj(text: string): Crs {
  const options = new Map(
    [...text.matchAll(/\+(\w+)=(\S+)/g)].map(([, key, value]) => [key!, value!]),
  );
  if (options.get('proj') === 'geocent') {
    throw new WayleaveError(
      'A geocentric CRS is neither projected nor geographic, so it has no place on a map.',
    );
  }
  const kind = /^(longlat|latlong|lonlat|latlon)$/.test(options.get('proj') ?? '')
    ? 'geographic'
    : 'projected';
  const across = kind === 'projected' ? (unitIn(options, 'units', 'to_meter') ?? 1) : 1;
  const up = unitIn(options, 'vunits', 'vto_meter');
  return {
    name: text,
    kind,
    metresPerUnit: across,
    metresPerVerticalUnit: up ?? across,
    statesVerticalUnit: up !== undefined,
    datum: datumIn(options),
    projection: text.replace(/\s*\+(towgs84|nadgrids|geoidgrids)=\S+/g, '').trim(),
  };
}

function unitIn(options: Map<string, string>, named: string, sized: string): number | undefined {
  const key = options.has(sized) ? sized : named;
  const value = options.get(key);
  if (value === undefined) return undefined;
  const metres = key === sized ? Number(value) : UNITS.get(value);
  if (metres && metres > 0) return exactUnit(metres);
  throw new WayleaveError(
    `The CRS's +${key}=${value} is not a known unit. Use +${named}=m, ft or us-ft.`,
  );
}

function datumIn(options: Map<string, string>): Datum {
  const name = options.get('datum');
  const listed = singleEntryOf(DATUM_CODES.get(name?.toLowerCase() ?? ''))?.datum;
  if (name && !listed)
    throw new WayleaveError(`The CRS's +datum=${name} is not known. Give +ellps and +towgs84.`);
  const toWgs84 = options.get('towgs84')?.split(',').map(Number);
  if (toWgs84 && (![3, 7].includes(toWgs84.length) || !toWgs84.every(Number.isFinite))) {
    throw new WayleaveError("The CRS's +towgs84 needs three or seven numbers.");
  }
  const grid = options.get('nadgrids');
  if (listed && !toWgs84) return listed;
  return {
    name: name ?? 'unknown',
    ...(toWgs84 && { toWgs84 }),
    ...(grid && grid !== '@null' && { grid }),
  };
}
