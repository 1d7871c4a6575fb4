import { messageOf, WayleaveError } from '../errors.ts';
import { mapPositions } from './geometries.ts';
import type { Cell, Column, ColumnType, Layer, Row, Rows } from './layer.ts';

/**
 * The rows as a writer needs them: each value of its column's type or null, and each position
 * turned into the file's own numbers by `place`. Without `place`, geometry is dropped.
 */
export async function* checkedRows(
  layer: Layer,
  rows: Rows,
  place?: (position: number[]) => number[],
): AsyncGenerator<Row> {
  const { name, columns } = layer;
  const twice = columns.find((a, at) => columns.findIndex((b) => a.name === b.name) < at);
  if (twice) throw new WayleaveError(`${name} has two columns named "${twice.name}".`);

  let count = 0;
  for await (const { values, geometry } of rows) {
    count++;
    let row: Row;
    try {
      if (values.length !== columns.length) {
        throw new Error(`it has ${values.length} values for ${columns.length} columns.`);
      }
      row = {
        values: values.map((value, at) => checkedCell(value, columns[at]!)),
        geometry: geometry && place ? mapPositions(geometry, place) : null,
      };
    } catch (cause) {
      const id = columns[0]?.name === 'id' ? ` (${String(values[0])})` : '';
      throw new WayleaveError(`Cannot write row ${count}${id} of ${name}: ${messageOf(cause)}`, {
        cause,
      });
    }
    yield row;
  }
}

/** Places positions in the units of the layer's CRS. One without a height is put at 0. */
export function inOwnUnits({ crs }: Layer): (position: number[]) => number[] {
  const { metresPerUnit: across, metresPerVerticalUnit: up } = crs;
  return (position) => [position[0]! / across, position[1]! / across, (position[2] ?? 0) / up];
}

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATETIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,6})?(Z|[+-]\d\d:\d\d)$/;

const FITS: Record<ColumnType, (value: Cell) => boolean> = {
  text: (value) => typeof value === 'string',
  integer: (value) => Number.isSafeInteger(value),
  number: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  date: (value) => isMoment(value, DATE),
  datetime: (value) => isMoment(value, DATETIME),
  json: (value) => typeof value === 'string' && isJson(value),
};

function checkedCell(value: Cell, { name, type }: Column): Cell {
  if (value == null || (typeof value === 'number' && !Number.isFinite(value))) return null;
  if (FITS[type](value)) return value;
  const shown = JSON.stringify(value).slice(0, 80);
  throw new Error(`column "${name}" is of type ${type}, and cannot hold ${shown}.`);
}

function isMoment(value: Cell, pattern: RegExp): boolean {
  if (typeof value !== 'string' || !pattern.test(value) || isNaN(Date.parse(value))) return false;
  // Date.parse turns 30 February into a day of March.
  return new Date(value.slice(0, 10)).getUTCDate() === Number(value.slice(8, 10));
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
