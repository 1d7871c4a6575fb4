import { Trace } from '../formula/evaluate/context.ts';
import type { Session } from '../formula/evaluate/session.ts';
import { toResult } from '../formula/values/json.ts';
import { toText } from '../formula/values/text.ts';
import { KeyedMap } from '../formula/values/keyed-map.ts';
import { isList, isRecord } from '../formula/values/value.ts';
import type { Json, Value } from '../formula/values/value.ts';
import { SelectionValue } from '../spatial/points/selection-value.ts';

/** A formula's result as plain data. Quantities are in SI units, with °C and degrees. */
export interface Answer {
  value: Json;
  unit?: string;
  /** The result as a person would write it. */
  text: string;
  warnings: string[];
}

export async function answerOf(session: Session, formula: string, self?: Value): Promise<Answer> {
  const trace = new Trace();
  const value = await counted(await session.evaluate(formula, { self, trace }));
  // Joined into a text these are empty, but alone they would print as a blank line.
  const text = value === null ? 'null' : Number.isNaN(value) ? 'NaN' : toText(value);
  return { ...toResult(value), text, warnings: [...trace.warnings] };
}

/** A selection stands for its count, as in a report. */
async function counted(value: Value): Promise<Value> {
  if (value instanceof SelectionValue) return value.selection.count();
  if (!holdsSelection(value)) return value;
  if (isList(value)) return Promise.all(value.map(counted));
  if (!isRecord(value) || value instanceof KeyedMap) return value;
  return new Map(
    await Promise.all([...value].map(async ([key, item]) => [key, await counted(item)] as const)),
  );
}

function holdsSelection(value: Value): boolean {
  if (isList(value)) return value.some(holdsSelection);
  return isRecord(value)
    ? [...value.values()].some(holdsSelection)
    : value instanceof SelectionValue;
}
