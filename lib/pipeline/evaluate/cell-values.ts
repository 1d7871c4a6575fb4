import { WayleaveError } from '../../errors.ts';
import { LENGTH, PLAIN } from '../../formula/units/dimension.ts';
import { displayOf, inUnit, numeric, Quantity, tidy } from '../../formula/units/quantity.ts';
import type { Numeric } from '../../formula/units/quantity.ts';
import { HostValue } from '../../formula/values/host.ts';
import { toText } from '../../formula/values/text.ts';
import { Timestamp } from '../../formula/values/timestamp.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { isList, isRecord } from '../../formula/values/value.ts';
import type { Json, Value } from '../../formula/values/value.ts';
import { Vector } from '../../formula/values/vector.ts';
import type { Cell, ColumnType } from '../../output/layer.ts';
import type { ColumnSettings } from '../../project/report-schema.ts';
import { MeasurementValue } from '../../spatial/measure/measurement-value.ts';
import { SelectionValue } from '../../spatial/points/selection-value.ts';

export type CellFormat = Partial<Pick<ColumnSettings, 'unit' | 'dp'>>;

export interface WrittenCell {
  cell: Cell;
  /** Absent for an empty cell. */
  type?: ColumnType;
  unit?: string;
}

/** A value as files hold it. A selection is its count, and a measurement its distance. */
export async function toCell(value: Value, format: CellFormat): Promise<WrittenCell> {
  if (value instanceof MeasurementValue) return toCell(numeric(value.distance, LENGTH), format);
  if (typeof value === 'number' || value instanceof Quantity) {
    const unit = format.unit ?? (value instanceof Quantity ? displayOf(value).unit : undefined);
    return { cell: toNumber(value, format), type: 'number', unit };
  }
  if (value === null) return { cell: null };
  if (isList(value) || isRecord(value) || value instanceof Vector) {
    return { cell: JSON.stringify(await toPlain(value, format)), type: 'json' };
  }
  if (format.unit !== undefined) {
    throw new WayleaveError(`Cannot give ${describeValue(value)} in ${format.unit}.`);
  }
  if (typeof value === 'boolean') return { cell: value, type: 'boolean' };
  if (value instanceof SelectionValue) {
    return { cell: await value.selection.count(), type: 'integer' };
  }
  if (!(value instanceof Timestamp)) return { cell: toText(value), type: 'text' };
  return { cell: new Date(value.milliseconds).toISOString(), type: 'datetime' };
}

function toNumber(value: Numeric, { unit, dp }: CellFormat): number {
  const isPlain = typeof value === 'number';
  const amount =
    unit === undefined ? (isPlain ? value : displayOf(value).value) : inUnit(value, unit);
  // An empty cell with no reason could pass for "nothing found".
  if (!Number.isFinite(amount)) throw new WayleaveError(`The result is ${amount}, not a number.`);
  const isLength = !isPlain && value.dimension === LENGTH;
  const places = dp ?? (isLength ? placesForMillimetres(unit) : undefined);
  return (places === undefined ? tidy(amount) : round(amount, places)) + 0;
}

function placesForMillimetres(unit: string | undefined): number {
  if (unit === undefined) return 3;
  return Math.max(0, Math.ceil(-Math.log10(inUnit(numeric(0.001, LENGTH), unit)) - 1e-9));
}

/** Half away from zero, on the decimal value: 1.005 gives 1.01. */
function round(amount: number, places: number): number {
  const scale = 10 ** places;
  return (Math.sign(amount) * Math.round(tidy(Math.abs(amount) * scale))) / scale;
}

async function toPlain(value: Value, format: CellFormat): Promise<Json> {
  if (value instanceof Vector) {
    const { dimension, absolute } = value;
    const own = dimension === PLAIN ? { dp: format.dp } : format;
    return value.components.map((part) => toNumber(numeric(part, dimension, absolute), own));
  }
  if (isList(value)) {
    const items: Json[] = [];
    for (const item of value) items.push(await toPlain(item, format));
    return items;
  }
  if (isRecord(value)) {
    const entries: [string, Json][] = [];
    for (const [key, item] of value) entries.push([key, await toPlain(item, format)]);
    return Object.fromEntries(entries);
  }
  const takesUnit = value instanceof Quantity || value instanceof MeasurementValue;
  return (await toCell(value, takesUnit ? format : { dp: format.dp })).cell;
}

/** The objects in a value, such as its selections, however deep in lists. */
export function objectsIn(value: Value): HostValue[] {
  if (value instanceof HostValue) return [value];
  return isList(value) ? value.flatMap(objectsIn) : [];
}
