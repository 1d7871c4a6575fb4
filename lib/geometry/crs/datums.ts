import type { Crs, Datum } from './crs.ts';
import { comparableName } from './wkt.ts';

/** EPSG rates no shift to WGS 84 better than this, in metres, since WGS 84 itself is no sharper. */
const BEST_ACCURACY = 1;

export function sameDatum(a: Datum, b: Datum): boolean {
  if (a.code && b.code) return a.code === b.code;
  if (a.toWgs84 && b.toWgs84) return padded(a.toWgs84) === padded(b.toWgs84);
  return comparableName(a.name) === comparableName(b.name);
}

export function datumWarnings({ datum: from }: Crs, { datum: to }: Crs): string[] {
  const shift = `The shift from the datum ${from.name} to ${to.name}`;
  const risk = 'which can change a clearance. Deliver all data on one datum to avoid it.';
  const grid = from.grid ?? to.grid;
  const needs = grid && `needs the grid ${grid}, which Wayleave does not have`;
  if (!from.toWgs84 || !to.toWgs84) {
    return [
      `${shift} ${needs ?? 'is not known'}, so none is made. Positions may be off by 100 m or more, ${risk}`,
    ];
  }
  const error = Math.max(from.accuracy ?? 0, to.accuracy ?? 0, BEST_ACCURACY);
  if (!needs && error <= BEST_ACCURACY) return [];
  const amount = error < 999 ? `about ${error} m` : 'an unknown distance';
  return [`${shift} ${needs ?? 'is approximate'}. Positions may be off by ${amount}, ${risk}`];
}

export function verticalWarnings(
  { verticalDatum: from }: Crs,
  { verticalDatum: to }: Crs,
): string[] {
  if (!from || !to || comparableName(from) === comparableName(to)) return [];
  return [
    `Heights above ${from} are taken as heights above ${to}, unchanged. The two vertical datums can ` +
      'differ by metres, and every vertical clearance by as much. Convert the heights first.',
  ];
}

const padded = (parameters: readonly number[]) => [...parameters, 0, 0, 0, 0].slice(0, 7).join();
