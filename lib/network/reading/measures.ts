import { WayleaveError } from '../../errors.ts';
import { findUnit } from '../../formula/units/unit.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import { quote } from '../../wording.ts';
import { SI_UNITS } from '../built-in-fields.ts';
import type { Measure } from '../built-in-fields.ts';
import { describeAmbiguity, meansEmpty, readNumber } from '../tables/numbers.ts';
import type { NumberStyle } from '../tables/numbers.ts';
import type { Cell } from '../tables/table.ts';
import type { BuiltInColumn } from './headers.ts';

export interface Systems {
  project: Crs;
  /** The one that the file's coordinates are in. */
  file: Crs;
}

/** A cell's value, or why it has none. */
export type Reading = number | undefined | { fault: string };

/**
 * Reads a built-in column's cells in SI units; but coordinates stay in the file's own, to be
 * transformed. Throws where no cell of the column could be read.
 */
export function measureReader(
  column: BuiltInColumn,
  statedUnit: string | undefined,
  style: NumberStyle,
  systems: Systems,
): (cell: Cell) => Reading {
  const { field, header } = column;
  const measure = field.measure!;
  const [least, most] = field.range!;
  const scaleOf = (unit: string) => unitScale(unit, measure, systems.file);
  const unit = statedUnit ?? column.unit;
  // A header may say more than the unit, as in `height (m AGL)`.
  const scale =
    unit &&
    (scaleOf(unit) ??
      unit
        .split(/[\s,]+/)
        .reverse()
        .map(scaleOf)
        .find(Boolean));
  if (unit && !scale && measure !== 'coordinate') {
    throw new WayleaveError(
      `${quote(unit)} is not a unit for the column ${quote(header)}. Set one such as ` +
        `"units: { ${field.name}: ${SI_UNITS[measure]} }".`,
    );
  }
  const bare = bareReader(column, systems);
  const inSi = (value: number, suffix: string): number | { fault: string } => {
    if (!suffix) return scale ? value * scale : bare(value);
    const inches = measure === 'voltage' ? undefined : FEET_AND_INCHES.exec(suffix)?.[1];
    if (inches && value >= 0) return (value + Number(inches) / 12) * scaleOf('ft')!;
    const own = scaleOf(suffix);
    return own ? value * own : { fault: `is not a number, or ${quote(suffix)} is not its unit.` };
  };
  const read = (cell: Cell): Reading => {
    if (cell === null) return undefined;
    if (typeof cell === 'number') return inSi(cell, '');
    const text = String(cell);
    if (PLAIN.test(text) && (style.decimal === '.' || !text.includes('.'))) return inSi(+text, '');
    if (meansEmpty(text)) return undefined;
    if (measure === 'voltage' && text.includes(';')) return highestOf(text.split(';', 20), read);
    const number = readNumber(text, style);
    if (!number) return { fault: 'is not a number.' };
    const readings = number.values.map((value) => inSi(value, number.suffix));
    // No pole is 12,345 m tall, so that can only be 12.345.
    const possible = readings.filter(
      (one) => typeof one !== 'number' || (one >= least && one <= most),
    );
    return possible.length > 1
      ? { fault: describeAmbiguity(number) }
      : (possible[0] ?? readings[0]);
  };
  return read;
}

const PLAIN = /^-?\d+(\.\d+)?$/;
const FEET_AND_INCHES = /^(?:['’′]|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:["”″]|''|in)$/;

/** How line engineers write units that the formula language spells otherwise. */
const SPELLINGS: Record<'length' | 'tension' | 'voltage', Record<string, string>> = {
  length: { "'": 'ft', '’': 'ft', '′': 'ft', '"': 'in', '”': 'in', '″': 'in', ftus: 'ftUS' },
  tension: { n: 'N', dan: 'daN', kn: 'kN', lb: 'lbf', lbs: 'lbf', kg: 'kgf' },
  voltage: { kv: 'kV' },
};

function unitScale(text: string, measure: Measure, crs: Crs): number | undefined {
  if (measure === 'coordinate' && crs.kind === 'geographic') {
    return /^(°|deg|degrees)$/i.test(text) ? 1 : undefined;
  }
  const lower = text.toLowerCase().replace(/\.$/, '');
  const spellings = SPELLINGS[measure === 'tension' || measure === 'voltage' ? measure : 'length'];
  const wanted = findUnit(SI_UNITS[measure])!.dimension;
  const unit = [text, Object.hasOwn(spellings, lower) ? spellings[lower]! : lower]
    .map((spelling) => findUnit(spelling))
    .find((found) => found?.dimension === wanted);
  if (!unit || measure !== 'coordinate') return unit?.scale;
  // `ft` on a coordinate means the system's own foot; the other one would move it by metres.
  const ratio = unit.scale / crs.metresPerUnit;
  return isNear(ratio, 1) ? 1 : ratio;
}

/** What a number with no unit means, where only one meaning is possible. */
function bareReader({ field, name }: BuiltInColumn, { project, file }: Systems) {
  const unsure = (choices: string, example: string) => ({
    fault: `may be ${choices}. Add the unit, in the cell or in the header: "${name} (${example})".`,
  });
  const [projectUnits, fileUnits] = [
    unitsOf(project),
    file.kind === 'projected' ? unitsOf(file) : [],
  ];
  if (field.measure === 'coordinate') return (value: number) => value;
  if (field.measure === 'voltage') {
    // No overhead line carries under 100 V or over 1,200 kV.
    return (value: number) =>
      value < 100 ? value * 1000 : value > 1200 ? value : unsure('volts or kilovolts', 'kV');
  }
  if (field.measure === 'tension') {
    const isMetric = [...projectUnits, ...fileUnits].every((unit) => unit === 1);
    const choices = isMetric ? 'newtons or kilonewtons' : 'newtons or pounds';
    return (value: number) => (isMetric && value >= 500 ? value : unsure(choices, 'kN'));
  }
  const candidates =
    field.measure === 'length'
      ? [...projectUnits, ...fileUnits]
      : file.statesVerticalUnit
        ? [file.metresPerVerticalUnit]
        : [project.metresPerVerticalUnit, ...foreignUnit(file, project)];
  const unit = candidates[0]!;
  const agree = candidates.every((other) => isNear(other, unit));
  return (value: number) => (agree || value === 0 ? value * unit : unsure('metres or feet', 'ft'));
}

const unitsOf = (crs: Crs) => [crs.metresPerVerticalUnit, crs.metresPerUnit];
const isNear = (a: number, b: number) => Math.abs(a / b - 1) < 1e-5;

function foreignUnit(file: Crs, project: Crs): number[] {
  const differs = file.kind === 'projected' && !isNear(file.metresPerUnit, project.metresPerUnit);
  return differs ? [file.metresPerUnit] : [];
}

/** OpenStreetMap lists the voltage of each circuit, and the highest governs clearance. */
function highestOf(parts: string[], read: (cell: Cell) => Reading): Reading {
  const readings = parts.map((part) => read(part.trim() || null));
  const volts = readings.filter((reading) => typeof reading === 'number');
  const fault = readings.find((reading) => typeof reading === 'object');
  return fault ?? (volts.length > 0 ? Math.max(...volts) : undefined);
}
