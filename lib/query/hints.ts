// The `:type` after a column, which decides how its values are shown.
import { WayleaveError } from '../errors.ts';
import { suggestion } from '../formula/errors.ts';
import type { Name } from '../formula/syntax/ast.ts';
import { PLAIN, TIME } from '../formula/units/dimension.ts';
import type { Dimension } from '../formula/units/dimension.ts';
import { displayOf, Quantity, tidy } from '../formula/units/quantity.ts';
import { toText } from '../formula/values/text.ts';
import { isTruthy } from '../formula/values/truth.ts';
import { describeValue } from '../formula/values/type-of.ts';
import type { Value } from '../formula/values/value.ts';
import type { Cell, ColumnType } from '../output/layer.ts';
import { quote } from '../wording.ts';
import { mistake } from './statement-error.ts';
import { timeOf } from './terms/comparisons.ts';

interface Hint {
  type: ColumnType;
  /** Of a plain value that is not null. */
  cellOf(value: Value): Cell;
}

export const HINTS = {
  string: { type: 'text', cellOf: toText },
  boolean: { type: 'boolean', cellOf: booleanOf },
  number: { type: 'number', cellOf: (value) => numberOf(value) },
  integer: { type: 'integer', cellOf: (value) => rounded(numberOf(value), 0) },
  double: { type: 'number', cellOf: (value) => numberOf(value) },
  percent: { type: 'text', cellOf: (value) => `${rounded(100 * numberOf(value, PLAIN), 2)}%` },
  date: { type: 'date', cellOf: (value) => isoOf(value).replace(/T.*/, '') },
  datetime: { type: 'datetime', cellOf: isoOf },
  duration: { type: 'text', cellOf: durationOf },
  bytes: { type: 'text', cellOf: (value) => sizeOf(numberOf(value, PLAIN)) },
} satisfies Record<string, Hint>;

export type TypeHint = keyof typeof HINTS;

export function hintNamed(name: Name): TypeHint {
  const hints = Object.keys(HINTS) as TypeHint[];
  const found = hints.find((hint) => hint === name.text.toLowerCase());
  if (found) return found;
  const advice = suggestion(name.text, hints) || ` Choose from ${hints.join(', ')}.`;
  throw mistake(name, `There is no type ${quote(name.text)}.${advice}`);
}

function numberOf(value: Value, only?: Dimension): number {
  const isMeasure = value instanceof Quantity && (!only || value.dimension === only);
  const isNumeral = typeof value === 'string' && /^\s*[-+]?[\d.][\d.e+-]*\s*$/i.test(value);
  const amount = isMeasure ? displayOf(value).value : isNumeral ? Number(value) : value;
  if (typeof amount === 'number' && Number.isFinite(amount)) return tidy(amount) + 0;
  const shown = typeof value === 'string' ? quote(value) : describeValue(value);
  throw new WayleaveError(`Expected ${only?.name ?? 'a number'}, not ${shown}.`);
}

function booleanOf(value: Value): boolean {
  return typeof value === 'string' && /^false$/i.test(value) ? false : isTruthy(value);
}

/** A plain number is milliseconds since the Unix epoch, as the date functions take it. */
function isoOf(value: Value): string {
  const date = new Date(typeof value === 'number' ? value : timeOf(value));
  if (Number.isNaN(date.getTime())) throw new WayleaveError('The date is out of range.');
  return date.toISOString();
}

/** A plain number is milliseconds. */
function durationOf(value: Value): string {
  const total = Math.round(numberOf(value, TIME) * (value instanceof Quantity ? 1000 : 1));
  let left = Math.abs(total);
  const parts = Object.entries({ d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 }).flatMap(
    ([unit, size]) => {
      const count = Math.floor(left / size);
      left %= size;
      return count > 0 ? `${count}${unit}` : [];
    },
  );
  return `${total < 0 ? '-' : ''}${parts.join(' ') || '0s'}`;
}

function sizeOf(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB', 'TB', 'PB'];
  let step = 0;
  while (step < units.length - 1 && rounded(Math.abs(bytes) / 1024 ** step, 1) >= 1024) step++;
  return `${rounded(bytes / 1024 ** step, 1)} ${units[step]}`;
}

/** Half away from zero. */
const rounded = (amount: number, places: number) =>
  (Math.sign(amount) * Math.round(tidy(Math.abs(amount) * 10 ** places))) / 10 ** places + 0;
