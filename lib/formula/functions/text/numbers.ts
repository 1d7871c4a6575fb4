import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { eitherOf, T } from '../../types.ts';
import { inUnit, numeric, Quantity, tidy, tidyIn } from '../../units/quantity.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { isBlank, Lenient, numberIn } from '../lenient.ts';
import { formatNumber } from './number-pattern.ts';
import { readPlainNumber, readWrittenNumber } from './number-reading.ts';
import { defaultText } from './parameters.ts';

const MOST_DECIMALS = 20;
const STEPS_OF_FORMATTING = 100;

/** The nominal voltage between the phases of a low-voltage network. */
const LOW_VOLTAGE = 415;

const NUMBER_OR_TEXT = {
  type: Lenient.single,
  nulls: 'accept',
  about: 'A plain number, or text that is one and nothing else.',
} as const;

const fallback = (about: string) =>
  ({ type: P.any, optional: true, nulls: 'accept', about }) as const;

export const numberTextFunctions = family('Numbers as text', [
  defineFunction({
    name: 'text_unit',
    steps: STEPS_OF_FORMATTING,
    summary: 'A quantity as text, in a unit and with a fixed number of decimals.',
    parameters: {
      number: { type: P.numeric, about: 'The quantity.' },
      unit_code: { type: P.unit, aliases: ['unit'], about: 'A unit of the same dimension.' },
      dp: { type: P.integer, default: 2, about: `Decimal places, from 0 to ${MOST_DECIMALS}.` },
      mode: {
        type: P.choice('mode', ['compact', 'textual', 'none']),
        default: 'compact',
        about: "Whether the unit's symbol follows, or its name, or nothing.",
      },
    },
    returns({ number, unit_code }) {
      // A unit that is spelt out can be held against the quantity before any run.
      if (
        number.kind === 'number' &&
        number.constant !== 0 &&
        typeof unit_code.constant === 'string'
      ) {
        inUnit(numeric(1, number.dimension, number.absolute), unit_code.constant);
      }
      return T.text;
    },
    examples: [
      { formula: 'text_unit(3.048m, "ft")', result: '"10.00ft"' },
      { formula: 'text_unit(450cm, "m", 1, "textual")', result: '"4.5 metres"' },
    ],
    run({ number, unit_code: unit, dp, mode }) {
      if (dp < 0 || dp > MOST_DECIMALS) {
        throw new FormulaError(`dp must be from 0 to ${MOST_DECIMALS}, not ${dp}.`);
      }
      const digits = fixedText(tidyIn(number, unit), dp);
      if (mode === 'textual')
        return `${digits} ${/^-?1$/.test(digits) ? unit.singular : unit.plural}`;
      return mode === 'none' ? digits : digits + unit.symbol;
    },
  }),
  defineFunction({
    name: 'format_number',
    steps: STEPS_OF_FORMATTING,
    summary: 'A plain number as text, by a pattern.',
    parameters: {
      number: {
        type: Lenient.single,
        about: 'A number, or text that is one. Blank text comes back unchanged.',
      },
      format: defaultText('us', '"us", "eu" or a number pattern such as "0,0.00".'),
    },
    returns: T.text,
    examples: [
      { formula: 'format_number(48250.5, "$0,0.00")', result: '"$48,250.50"' },
      { formula: 'format_number(48250.5, "eu")', result: '"48.250,5"' },
    ],
    run({ number, format }) {
      if (isBlank(number) || Number.isNaN(number)) return toText(number);
      return formatNumber(plainNumberIn(number) ?? refuse(number), format);
    },
  }),
  defineFunction({
    name: 'parse_num',
    summary: 'The number that a text spells, or else a default.',
    parameters: { num_string: NUMBER_OR_TEXT, default_number: fallback('By default, null.') },
    returns: ({ default_number }) => eitherOf([T.number, default_number]),
    examples: [{ formula: 'parse_num(["-7.25", "n/a"], 0)', result: '[-7.25, 0]' }],
    run: ({ num_string, default_number = null }) => plainNumberIn(num_string) ?? default_number,
  }),
  defineFunction({
    name: 'parse_number',
    summary: 'The first number in a text, past any currency and grouping marks, or else null.',
    parameters: {
      text: {
        type: Lenient.text,
        about: 'A minus sign, or brackets around the whole, make it negative.',
      },
      format: {
        type: P.choice('number format', ['us', 'eu']),
        optional: true,
        about:
          'Whether the decimal mark is a point or a comma. By default it is guessed, and commas alone are grouping.',
      },
    },
    returns: T.number,
    examples: [
      { formula: 'parse_number("EUR 48.250,50")', result: '48250.5' },
      { formula: 'parse_number("7,25", "eu")', result: '7.25' },
    ],
    run: ({ text, format }) => readWrittenNumber(text, format && (format === 'us' ? '.' : ',')),
  }),
  defineFunction({
    name: 'parse_voltage',
    summary: 'The volts that a text names, as a plain number. Multiply by 1V for a voltage.',
    parameters: {
      voltage_string: {
        type: Lenient.text,
        about: `A number with V, kV or no unit, or "LV" for ${LOW_VOLTAGE}. Case is ignored, and blank text gives null.`,
      },
    },
    returns: T.number,
    examples: [{ formula: 'parse_voltage(["6.6 kV", "lv"])', result: `[6600, ${LOW_VOLTAGE}]` }],
    run: ({ voltage_string }) => (isBlank(voltage_string) ? null : readVolts(voltage_string)),
  }),
  conversion('to_number', 'A value as a number.', '[7.9, -1]', (number) => number),
  conversion(
    'to_integer',
    'A value as a whole number, without its fraction.',
    '[7, -1]',
    Math.trunc,
  ),
  defineFunction({
    name: 'to_number_or_zero',
    summary: 'A value as a number, or 0 if it is not one.',
    parameters: { value: NUMBER_OR_TEXT },
    returns: T.number,
    examples: [{ formula: 'to_number_or_zero(["7.9", "n/a", null])', result: '[7.9, 0, 0]' }],
    run: ({ value }) => plainNumberIn(value) ?? 0,
  }),
]);

function conversion(
  name: string,
  summary: string,
  result: string,
  convert: (number: number) => number,
) {
  return defineFunction({
    name,
    summary,
    parameters: {
      value: NUMBER_OR_TEXT,
      default: fallback(
        'The result for anything else. Without it, null stays null and the rest is an error.',
      ),
    },
    returns: (args) => eitherOf([T.number, args.default]),
    examples: [{ formula: `${name}(["7.9", "n/a"], -1)`, result }],
    run({ value, default: otherwise }) {
      const number = plainNumberIn(value);
      if (number !== null) return convert(number) || 0;
      if (otherwise !== undefined) return otherwise;
      return value === null ? null : refuse(value);
    },
  });
}

/** A quantity is refused, since a default in its place would hide a real measurement. */
function plainNumberIn(value: Value): number | null {
  if (!(value instanceof Quantity)) return numberIn(value);
  throw new FormulaError(
    `${toText(value)} has a unit. Divide by one, as in height / 1m, or use text_unit.`,
  );
}

function refuse(value: Value): never {
  throw new FormulaError(`${quote(toText(value))} is not a number.`);
}

/** Rounds the digits as they are written, where `toFixed` would take 1.005 down. */
function fixedText(value: number, decimals: number): string {
  const magnitude = Math.abs(value).toLocaleString('en-US', {
    useGrouping: false,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return value < 0 && /[^0.]/.test(magnitude) ? `-${magnitude}` : magnitude;
}

function readVolts(text: string): number {
  const name = text.trim().toLowerCase();
  if (name === 'lv') return LOW_VOLTAGE;
  const [, digits = '', prefix] = /^([\d.,]+)\s*(?:(k?)(?:v|volts?))?$/.exec(name) ?? [];
  const amount = readPlainNumber(
    /^\d{1,3}(?:,\d{3})+$/.test(digits) && !prefix ? digits.replaceAll(',', '') : digits,
  );
  if (amount === null)
    throw new FormulaError(`${quote(text)} is not a voltage, such as "11kV", "230V" or "LV".`);
  return prefix ? tidy(amount * 1000) : amount;
}
