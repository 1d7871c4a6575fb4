import type { Cell } from './table.ts';

/** A sheet's number as its author sees it: a date, a code with its zeros, or with its unit. */
export function formattedCell(stored: number, format: string | number, from1904: boolean): Cell {
  // A spreadsheet shows 15 digits; any beyond them are the noise of its arithmetic.
  const value = Number.isInteger(stored) ? stored : Number(stored.toPrecision(15));
  if (typeof format === 'number') {
    const isDate = DATE_FORMATS.some(([first, last]) => format >= first && format <= last);
    return isDate ? dateOf(value, from1904) : value;
  }
  const pattern = format.split(';', 1)[0]!;
  if (/^00+$/.test(pattern) && Number.isInteger(value) && value >= 0) {
    return String(value).padStart(pattern.length, '0');
  }
  const unit = /^(?:General|[#0.,]+)(?:\\? )?"\s*([\p{L}°][^"]*)"$/u.exec(pattern)?.[1];
  if (unit) return `${value} ${unit.trim()}`;
  const codes = pattern.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General/gi, '');
  return /[ymdhs]/i.test(codes) ? dateOf(value, from1904) : value;
}

/** The built-in formats that show a date or a time, East Asian ones included. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
] as const;

const DAY_SECONDS = 86_400;

function dateOf(days: number, from1904: boolean): Cell {
  // The 1900 calendar counts a 29 February that never was.
  const unixEpoch = from1904 ? 24_107 : days < 60 ? 25_568 : 25_569;
  const date = new Date(Math.round((days - unixEpoch) * DAY_SECONDS) * 1000);
  if (days < 0 || !(date.getUTCFullYear() <= 9999)) return days;
  const iso = date.toISOString().slice(0, 19);
  return days < 1 ? iso.slice(11) : iso.replace('T00:00:00', '');
}
