import type * as Luxon from 'luxon';
import type { DateTime, Zone } from 'luxon';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { limitError } from '../../limits.ts';
import { lazily } from '../../maybe.ts';
import { parseIsoTimestamp, Timestamp } from '../../values/timestamp.ts';

/** A timestamp, ISO 8601 text, or milliseconds since the Unix epoch. */
export type DateInput = Timestamp | string | number;

/** luxon, kept from the machine's zone, locale and clock. */
export class Calendar {
  readonly luxon: typeof Luxon;

  constructor(luxon: typeof Luxon) {
    this.luxon = luxon;
  }

  /** Blank means UTC. */
  zone(name: string): Zone {
    const { FixedOffsetZone, IANAZone } = this.luxon;
    const trimmed = name.trim() || 'UTC';
    // Not Info.normalizeZone, which takes "local" and "system" for the machine's zone.
    const fixed = FixedOffsetZone.parseSpecifier(
      trimmed.replace(/^(?=[+-])/, 'UTC'),
    ) as Zone | null;
    const zone = fixed ?? IANAZone.create(trimmed);
    if (zone.isValid) return zone;
    throw new FormulaError(
      `Unknown time zone ${quote(name)}. Give one such as "Europe/Paris" or "UTC+10".`,
    );
  }

  /** The instant as it is seen in a zone. Text without an offset is in UTC, whatever that zone. */
  at(input: DateInput, zone = ''): DateTime {
    const options = { zone: this.zone(zone), locale: LOCALE };
    return checked(this.luxon.DateTime.fromMillis(this.#milliseconds(input), options));
  }

  add(input: DateInput, amount: number, unit: Luxon.DateTimeUnit): DateTime {
    // No date is this many milliseconds from another, and luxon throws on an infinite amount.
    if (Math.abs(amount) > 2e16) throw new FormulaError('The date is out of range.');
    return this.at(input).plus({ [unit]: amount });
  }

  /** Reads ISO 8601 text. Without an offset it is a local time in the zone. */
  readIso(text: string, zone: string): DateTime | undefined {
    const iso = text.trim().replace(/(?<=^\d{4}-\d\d-\d\d) (?=\d)/, 'T');
    // luxon also takes a time alone, for one of today.
    if (!/^(?:[+-]\d\d)?\d{4}[-\dW]*(?:T|$)/i.test(iso)) return undefined;
    return this.#read(zone, 0, (options) => this.luxon.DateTime.fromISO(iso, options));
  }

  /** Reads text by a luxon pattern. `now` is asked for only if the pattern has no year. */
  readPattern(
    text: string,
    pattern: string,
    zone: string,
    now: () => number,
  ): DateTime | undefined {
    const { DateTime } = this.luxon;
    checkPatternLength(pattern);
    if (text.length > LONGEST_PATTERN) return undefined;
    const tokens = DateTime.expandFormat(pattern.replace(/'[^']*'/g, ' '), { locale: LOCALE });
    const plain = text.trim().replace(/[\u00a0\u202f]/g, ' ');
    // luxon reads no zone names, and has one token for +10:00 and another for +1000.
    const spellings = tokens.includes('Z') ? offsetSpellings(plain) : [plain];
    const clock = /[yk]/.test(tokens) ? 0 : now();
    for (const spelling of spellings) {
      const read = this.#read(zone, clock, (options) =>
        DateTime.fromFormat(spelling, pattern, options),
      );
      if (read) return read;
    }
    return undefined;
  }

  #milliseconds(input: DateInput): number {
    if (typeof input === 'number') return new Timestamp(input).milliseconds;
    if (input instanceof Timestamp) return input.milliseconds;
    const milliseconds =
      parseIsoTimestamp(input)?.milliseconds ?? this.readIso(input, '')?.toMillis();
    if (milliseconds !== undefined) return milliseconds;
    throw new FormulaError(
      `${quote(input)} is not an ISO date, such as "2031-03-09". Read others with parse_date.`,
    );
  }

  #read(zoneName: string, clock: number, parse: (options: Luxon.DateTimeOptions) => DateTime) {
    const { Settings } = this.luxon;
    const zone = this.zone(zoneName);
    const machineClock = Settings.now;
    Settings.now = () => clock;
    try {
      const read = parse({ zone, locale: LOCALE, setZone: true });
      if (!read.isValid) return undefined;
      // When the clocks go back, a local time happens twice. Take the first.
      const first = Math.min(...read.getPossibleOffsets().map((each) => each.toMillis()));
      return this.at(first, zoneName);
    } catch (error) {
      if (error instanceof FormulaError || !(error instanceof Error)) throw error;
      throw new FormulaError(`The date pattern cannot be used: ${error.message}.`);
    } finally {
      Settings.now = machineClock;
    }
  }
}

export const withCalendar = lazily(async () => new Calendar(await import('luxon')));

export const LOCALE = 'en-US';

export function isoTextOf(time: DateTime): string {
  return new Timestamp(checked(time).toMillis()).toString();
}

export function checkPatternLength(pattern: string): void {
  if (pattern.length > LONGEST_PATTERN) {
    throw limitError('The date pattern is too long', LONGEST_PATTERN, 'characters');
  }
}

const LONGEST_PATTERN = 200;

/** The abbreviations that RFC 5322 fixes. Others, such as IST, name several zones. */
const OFFSETS: Readonly<Record<string, string>> = {
  Z: '+00',
  UTC: '+00',
  GMT: '+00',
  EDT: '-04',
  EST: '-05',
  CDT: '-05',
  CST: '-06',
  MDT: '-06',
  MST: '-07',
  PDT: '-07',
  PST: '-08',
};

function checked(time: DateTime): DateTime {
  if (time.isValid) return time;
  throw new FormulaError('The date is out of range.');
}

function offsetSpellings(text: string): string[] {
  const numeric = text
    .replace(/(?<![a-z])(?:Z|UTC|GMT)(?=[+-]\d)/i, '')
    .replace(
      /(?<![a-z])(?:Z|UTC|GMT|[ECMP][SD]T)(?![a-z])/i,
      (name) => OFFSETS[name.toUpperCase()]!,
    );
  return [
    text,
    numeric,
    numeric.replace(/(?<=[+-]\d\d?):(?=\d\d(?![\d:]))/, ''),
    numeric.replace(/([+-]\d\d)(\d\d)(?!.*[+-]\d{4})(?!\d)/, '$1:$2'),
  ];
}
