import type { CellValue, ReportInfo, TableRow } from '../api.ts';

export const count = (amount: number): string => amount.toLocaleString('en');

/** The unit that the project's people measure in, to judge by its CRS. */
export const lengthUnitOf = ({ crs }: ReportInfo): string => (crs.metresPerUnit < 0.5 ? 'ft' : 'm');

export const metresIn = (unit: string): number => (unit === 'ft' ? 0.3048 : 1);

/** To the millimetre unless told otherwise, as in a report. */
export const lengthText = (metres: number, unit: string, places = 3): string =>
  `${(metres / metresIn(unit)).toFixed(places)} ${unit}`;

export const lacksLidar = ({ coverage }: TableRow): boolean =>
  coverage !== undefined && coverage !== 1;

export function coverageText({ coverage }: TableRow): string {
  if (coverage === undefined || coverage === null) return 'LiDAR unknown';
  return coverage === 0 ? 'No LiDAR' : `${Math.floor(coverage * 100 + 1e-9)}% LiDAR`;
}

/** What a reader must know before trusting a row. */
export function cautionsOf(row: TableRow): { isError?: true; text: string }[] {
  const lack = `${coverageText(row)}. Nothing can be called clear where there is none.`;
  const defaults = `Rests on default values: ${row.defaults?.join(', ')}.`;
  return [
    ...(row.error ? [{ isError: true as const, text: row.error }] : []),
    ...(lacksLidar(row) ? [{ text: lack }] : []),
    ...(row.defaults ? [{ text: defaults }] : []),
  ];
}

/** A time at midnight UTC is a date. */
export const cellText = (value: CellValue): string =>
  String(value).replace(/^(\d{4}-\d\d-\d\d)T00:00:00\.000Z$/, '$1');

export const timeText = (iso: string): string =>
  new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** The round number, 1, 2 or 5 times a power of ten, at or just over this one. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((times) => times * power >= least)! * power;
}
