import { defineFunction, family } from '../../registry/declaration.ts';
import { T } from '../../types.ts';
import { Lenient } from '../lenient.ts';
import { joinText } from '../text/characters.ts';
import { defaultText, requiredText } from '../text/parameters.ts';

export const salesforceFunctions = family('Salesforce', [
  defineFunction({
    name: 'sf_id15',
    summary: 'A Salesforce id without its three check characters.',
    parameters: { id: requiredText('Unless it has 18 characters, it comes back unchanged.') },
    returns: T.text,
    examples: [{ formula: 'sf_id15("a0B5e00000XyZ12EAF")', result: '"a0B5e00000XyZ12"' }],
    run: ({ id }) => (id.length === 18 ? id.slice(0, 15) : id),
  }),
  defineFunction({
    name: 'sf_id18',
    summary: 'A Salesforce id with the three check characters that record its case.',
    parameters: { id: requiredText('Unless it has 15 characters, it comes back unchanged.') },
    returns: T.text,
    examples: [{ formula: 'sf_id18("a0B5e00000XyZ12")', result: '"a0B5e00000XyZ12EAF"' }],
    run: ({ id }) =>
      id.length === 15
        ? id + [0, 5, 10].map((at) => checkCharacter(id.slice(at, at + 5))).join('')
        : id,
  }),
  defineFunction({
    name: 'soql_string',
    summary: 'A text as a SOQL literal: in single quotes, with quotes and backslashes escaped.',
    parameters: { text: defaultText('', 'Null counts as empty text.') },
    returns: T.text,
    examples: [{ formula: `soql_string("King's Rd")`, result: `"'King\\\\'s Rd'"` }],
    run: ({ text }) => literalOf(text),
  }),
  defineFunction({
    name: 'soql_in_string',
    summary: 'Texts as SOQL literals with commas between them, to go inside the brackets of IN.',
    parameters: {
      values: {
        type: Lenient.texts,
        optional: true,
        about: 'A list, or one value. Nulls are left out.',
      },
      default: {
        type: Lenient.texts,
        optional: true,
        about: 'Used when there are no values. By default, one empty literal.',
      },
    },
    returns: T.text,
    examples: [{ formula: 'soql_in_string(["P1", "P2"])', result: `"'P1','P2'"` }],
    run({ values = [], default: fallback = [] }) {
      const texts = [values, fallback].find(({ length }) => length > 0) ?? [''];
      return joinText(texts.map(literalOf), ',');
    },
  }),
]);

const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't' };

/** Each capital among five characters sets one bit, the first the lowest. */
function checkCharacter(five: string): string {
  const bits = [...five].reduce((sum, each, at) => sum + (/[A-Z]/.test(each) ? 2 ** at : 0), 0);
  return 'ABCDEFGHIJKLMNOPQRSTUVWXYZ012345'.charAt(bits);
}

function literalOf(text: string): string {
  return `'${text.replace(/['\\\n\r\t]/g, (found) => `\\${ESCAPES[found] ?? found}`)}'`;
}
