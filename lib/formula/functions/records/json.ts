import { messageOf } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import { checkTextLength } from '../../limits.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { fromJson, toJson } from '../../values/json.ts';
import type { Value } from '../../values/value.ts';
import { isBlank } from '../lenient.ts';

const VALUE = {
  type: P.any,
  optional: true,
  about: 'Null gives null. A quantity is written as `{value, unit}`.',
} as const;

export const jsonFunctions = family('JSON', [
  defineFunction({
    name: 'parse_json',
    summary: 'The value that a JSON text holds.',
    parameters: {
      text: {
        type: P.any,
        optional: true,
        about: 'A blank or NaN gives an empty map. Anything else but text comes back unchanged.',
      },
    },
    returns: T.any,
    examples: [{ formula: `parse_json('{"phases": [1, 3]}').phases`, result: '[1, 3]' }],
    run({ text = null }) {
      if (isBlank(text) || Number.isNaN(text)) return new Map();
      return typeof text === 'string' ? fromJson(parse(text)) : text;
    },
  }),
  defineFunction({
    name: 'to_json',
    summary: 'A value as JSON on one line.',
    parameters: { value: VALUE },
    returns: T.text,
    examples: [{ formula: 'to_json({phases: [1, 3]})', result: `'{"phases":[1,3]}'` }],
    run: ({ value = null }) => write(value, 0),
  }),
  defineFunction({
    name: 'to_json_pretty',
    summary: 'A value as JSON, indented by two spaces.',
    parameters: { value: VALUE },
    returns: T.text,
    examples: [{ formula: 'to_json_pretty([3])', result: '"[\\n  3\\n]"' }],
    run: ({ value = null }) => write(value, 2),
  }),
]);

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's wording changes between versions of Node, so only the position is kept.
    const [position] = / at position \d+/.exec(messageOf(error)) ?? [''];
    throw new FormulaError(`${quote(text)} is not valid JSON${position}.`);
  }
}

function write(value: Value, indent: number): string | null {
  if (value === null) return null;
  const data = toJson(value);
  const compact = JSON.stringify(data);
  checkTextLength(compact.length);
  return indent === 0 ? compact : JSON.stringify(data, null, indent);
}
