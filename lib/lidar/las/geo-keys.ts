// Before LAS 1.4, a CRS is a directory of GeoTIFF keys.
import { viewOf } from './point-format.ts';

/** The keys that hold one number, by id. Those that say "undefined" or "user-defined" are left out. */
export type GeoKeys = ReadonlyMap<number, number>;

export const KEY = {
  modelType: 1024,
  geographicSystem: 2048,
  datum: 2050,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  inverseFlattening: 2059,
  primeMeridian: 2061,
  projectedSystem: 3072,
  projection: 3074,
  method: 3075,
  linearUnit: 3076,
  linearUnitSize: 3077,
  verticalSystem: 4096,
  verticalUnit: 4099,
} as const;

const DIRECTORY = 34735;
const DOUBLES = 34736;
const USER_DEFINED = 32767;

export function readGeoKeys(record: (recordId: number) => Uint8Array | undefined): GeoKeys {
  const keys = new Map<number, number>();
  const directory = viewOf(record(DIRECTORY) ?? new Uint8Array());
  const doubles = viewOf(record(DOUBLES) ?? new Uint8Array());
  for (let at = 8; at + 8 <= directory.byteLength; at += 8) {
    const id = directory.getUint16(at, true);
    const place = directory.getUint16(at + 2, true);
    const value = directory.getUint16(at + 6, true);
    if (place === 0 && value !== 0 && value !== USER_DEFINED) keys.set(id, value);
    if (place === DOUBLES && 8 * value + 8 <= doubles.byteLength) {
      keys.set(id, doubles.getFloat64(8 * value, true));
    }
  }
  return keys;
}
