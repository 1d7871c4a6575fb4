import type { ReportInfo, TableRow } from '../api.ts';

const METRES_IN = new Map([
  ['m', 1],
  ['ft', 0.3048],
]);

export const count = (amount: number): string => amount.toLocaleString('en');

export const counted = (amount: number, noun: string): string =>
  `${count(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** The unit that the project's people measure in, to judge by its CRS. */
export const lengthUnitOf = ({ crs }: ReportInfo): string => (crs.metresPerUnit < 0.5 ? 'ft' : 'm');

export const metresIn = (unit: string): number => METRES_IN.get(unit) ?? 1;

/** Rounded down, so that 3.996 m never reads as meeting a limit of 4 m. */
export function lengthText(metres: number, unit: string, places = 2): string {
  const known = METRES_IN.has(unit) ? unit : 'm';
  const scale = 10 ** places;
  return `${(Math.floor((metres / metresIn(known)) * scale + 1e-6) / scale).toFixed(places)} ${known}`;
}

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

export const timeText = (iso: string): string =>
  new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** The round number, 1, 2 or 5 times a power of ten, at or just over this one. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((times) => times * power >= least)! * power;
}
