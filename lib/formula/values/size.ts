import { checkListLength, checkTextLength, limitError, LIMITS } from '../limits.ts';
import { isList, isRecord, type Value } from './value.ts';

const CHARACTERS_IN_A_STEP = 8;

/**
 * The steps that it takes to read a value; an error when it is past the limits. A part that is
 * shared counts each time, or `[a, a]` repeated would make a value that nothing could ever print.
 */
export function weigh(value: Value): number {
  if (typeof value === 'string') {
    checkTextLength(value.length);
    return value.length / CHARACTERS_IN_A_STEP;
  }
  if (!isList(value) && !isRecord(value)) return 0;
  const total = { items: 0, characters: 0 };
  walk(value, 0, total);
  if (total.characters > LIMITS.listText) {
    throw limitError('The list holds too much text', LIMITS.listText, 'characters');
  }
  return total.items + total.characters / CHARACTERS_IN_A_STEP;
}

function walk(value: Value, depth: number, total: { items: number; characters: number }): void {
  if (typeof value === 'string') total.characters += value.length;
  if (!isList(value) && !isRecord(value)) return;
  if (depth >= LIMITS.valueDepth) {
    throw limitError('The value is nested too deeply', LIMITS.valueDepth, 'levels');
  }
  checkListLength((total.items += isList(value) ? value.length : value.size));
  if (isRecord(value)) for (const key of value.keys()) total.characters += key.length;
  for (const item of value.values()) if (typeof item !== 'number') walk(item, depth + 1, total);
}
