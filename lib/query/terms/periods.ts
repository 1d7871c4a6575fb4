// A date in a condition is a stretch of time in UTC: a day, a month, the last 30 days.
import { DateTime } from 'luxon';
import { parseIsoTimestamp } from '../../formula/values/timestamp.ts';

/** From `start` up to but not including `end`, in milliseconds since the Unix epoch. */
export interface Period {
  start: number;
  end: number;
}

const UNITS = ['day', 'week', 'month', 'quarter', 'year'] as const;
type Unit = (typeof UNITS)[number];

/** In whole units from the one that holds now, the first and the last. */
type Reach = (count: number) => [unit: Unit, first: number, last: number];

const WORDS = new Map<string, Reach>([
  ['yesterday', () => ['day', -1, -1]],
  ['today', () => ['day', 0, 0]],
  ['tomorrow', () => ['day', 1, 1]],
  ['last_90_days', () => ['day', -90, 0]],
  ['next_90_days', () => ['day', 1, 90]],
  ...UNITS.flatMap((unit): [string, Reach][] => [
    [`last_${unit}`, () => [unit, -1, -1]],
    [`this_${unit}`, () => [unit, 0, 0]],
    [`next_${unit}`, () => [unit, 1, 1]],
    [`last_n_${unit}s:`, (count) => [unit, -count, unit === 'day' ? 0 : -1]],
    [`next_n_${unit}s:`, (count) => [unit, 1, count]],
    [`n_${unit}s_ago:`, (count) => [unit, -count, -count]],
  ]),
]);

export const DATE_WORDS = [...WORDS.keys()];

const DAY = 86_400_000;

/** Undefined when the text is neither a date word nor an ISO 8601 date or time. */
export function periodOf(text: string, now: number): Period | undefined {
  const start = parseIsoTimestamp(text)?.milliseconds;
  if (start !== undefined) return { start, end: start + (text.length === 10 ? DAY : 1) };
  const [, word = '', count] = /^(\w+$|\w+:)(\d{0,5})$/.exec(text.toLowerCase()) ?? [];
  const reach = WORDS.get(word);
  if (!reach) return undefined;
  const [unit, first, last] = reach(Number(count));
  const current = DateTime.fromMillis(now, { zone: 'utc' }).startOf(unit);
  const edge = (units: number) => current.plus({ [unit]: units }).toMillis();
  return { start: edge(first), end: edge(last + 1) };
}
