import { mapInOrder, andThen } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { toText } from '../../values/text.ts';
import type { List } from '../../values/value.ts';
import { isNotBlank, Lenient } from '../lenient.ts';
import { joinText } from '../text/characters.ts';
import { nullableText, optionalText, requiredText } from '../text/parameters.ts';
import { withoutRepeats } from './arranging.ts';
import { contentKey, order } from './likeness.ts';
import { lookUp, MAPPINGS, pairsOf } from './mappings.ts';

const PICKLIST = requiredText('Choices with semicolons between them.');
const CHOICES = {
  type: Lenient.texts,
  optional: true,
  about: 'One choice, or a list of them.',
} as const;

export const picklistFunctions = family('Multiple-choice text', [
  defineFunction({
    name: 'mpicklist_cleanup',
    summary: 'The choices trimmed, without blanks or repeats. It ignores case.',
    parameters: { picklist: PICKLIST },
    returns: T.text,
    examples: [{ formula: 'mpicklist_cleanup("rot; lean;;Rot")', result: '"rot;lean"' }],
    run: ({ picklist }) => picklistOf(withoutRepeats(choicesIn(picklist))),
  }),
  defineFunction({
    name: 'mpicklist_sort',
    summary: 'The choices in order, apart from case. They are not trimmed, and blanks stay.',
    parameters: { picklist: PICKLIST },
    returns: T.text,
    examples: [{ formula: 'mpicklist_sort("rot;Split;lean")', result: '"lean;rot;Split"' }],
    run: ({ picklist }) => picklist.split(';').sort(order).join(';'),
  }),
  defineFunction({
    name: 'mpicklist_add_value',
    summary: 'The choices with more at the end, unless they are there. It ignores case.',
    parameters: { picklist: nullableText('Null has no choices yet.'), choices: CHOICES },
    returns: T.text,
    examples: [{ formula: 'mpicklist_add_value("rot", ["lean", "ROT"])', result: '"rot;lean"' }],
    run: ({ picklist, choices = [] }) =>
      picklistOf(withoutRepeats([picklist ?? '', ...choices].flatMap(choicesIn))) || picklist,
  }),
  defineFunction({
    name: 'mpicklist_remove_value',
    summary: 'The choices without some of them, or null if none is left. It ignores case.',
    parameters: { picklist: PICKLIST, choices: CHOICES },
    returns: T.text,
    examples: [{ formula: 'mpicklist_remove_value("rot;lean", "Rot")', result: '"lean"' }],
    run({ picklist, choices = [] }) {
      const removed = new Set(choices.flatMap(choicesIn).map(contentKey));
      return (
        picklistOf(choicesIn(picklist).filter((choice) => !removed.has(contentKey(choice)))) || null
      );
    },
  }),
  defineFunction({
    name: 'mpicklist_map_value',
    summary: 'The choices, each replaced as `map_value` would. Blanks and repeats are dropped.',
    parameters: {
      picklist: PICKLIST,
      mappings: MAPPINGS,
      default: optionalText('For a choice that is not a key. By default it is dropped.'),
    },
    returns: T.text,
    examples: [
      {
        formula: 'mpicklist_map_value("r;x", ["R", "rot", "L", "lean"], "other")',
        result: '"rot;other"',
      },
    ],
    run({ picklist, mappings, default: fallback = null }, context) {
      const [choices, pairs] = [choicesIn(picklist), pairsOf(mappings)];
      context.spend(choices.length * pairs.length);
      return picklistOf(withoutRepeats(choices.map((choice) => lookUp(choice, pairs, fallback))));
    },
  }),
  defineFunction({
    name: 'mpicklist_process_value',
    summary: 'The choices, each replaced by the result of a function. Blank results are dropped.',
    parameters: {
      picklist: PICKLIST,
      handler: { type: P.function, about: 'A function of the trimmed choice.' },
    },
    returns({ handler }) {
      if (handler.kind === 'function') handler.result?.([T.text, T.number]);
      return T.text;
    },
    examples: [
      {
        formula: 'mpicklist_process_value("rot; lean", choice => upper(choice))',
        result: '"ROT;LEAN"',
      },
    ],
    run: ({ picklist, handler }, context) =>
      andThen(
        mapInOrder(choicesIn(picklist), (choice, index) => handler.call([choice, index], context)),
        picklistOf,
      ),
  }),
]);

function choicesIn(picklist: string): string[] {
  return picklist
    .split(';')
    .map((choice) => choice.trim())
    .filter(isNotBlank);
}

function picklistOf(choices: List): string {
  return joinText(choices.map(toText).filter(isNotBlank), ';');
}
