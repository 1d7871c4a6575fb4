import type { Context } from '../../evaluate/context.ts';
import { counted } from '../../evaluate/scope.ts';
import { mapInOrder, andThen } from '../../maybe.ts';
import { defineFunction, family } from '../../registry/declaration.ts';
import { P } from '../../registry/parameter-types.ts';
import { T } from '../../types.ts';
import { toText } from '../../values/text.ts';
import type { List } from '../../values/value.ts';
import { isNotBlank, Lenient } from '../lenient.ts';
import { joinText } from '../text/characters.ts';
import { nullableText, optionalText, requiredText } from '../text/parameters.ts';
import { splitText } from '../text/searching.ts';
import { withoutRepeats } from './arranging.ts';
import { finderIn, sortedBy } from './likeness.ts';
import { mapperOf, MAPPINGS, pairsOf } from './mappings.ts';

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
    run: ({ picklist }, context) =>
      picklistOf(withoutRepeats(choicesIn([picklist], context), context)),
  }),
  defineFunction({
    name: 'mpicklist_sort',
    summary: 'The choices in order, apart from case. They are not trimmed, and blanks stay.',
    parameters: { picklist: PICKLIST },
    returns: T.text,
    examples: [{ formula: 'mpicklist_sort("rot;Split;lean")', result: '"lean;rot;Split"' }],
    run: ({ picklist }, context) =>
      sortedBy(picklist.split(';'), (choice) => choice, context).join(';'),
  }),
  defineFunction({
    name: 'mpicklist_add_value',
    summary: 'The choices with more at the end, unless they are there. It ignores case.',
    parameters: { picklist: nullableText('Null has no choices yet.'), choices: CHOICES },
    returns: T.text,
    examples: [{ formula: 'mpicklist_add_value("rot", ["lean", "ROT"])', result: '"rot;lean"' }],
    run({ picklist, choices = [] }, context) {
      const all = choicesIn([picklist ?? '', ...choices], context);
      return picklistOf(withoutRepeats(all, context)) || picklist;
    },
  }),
  defineFunction({
    name: 'mpicklist_remove_value',
    summary: 'The choices without some of them, or null if none is left. It ignores case.',
    parameters: { picklist: PICKLIST, choices: CHOICES },
    returns: T.text,
    examples: [{ formula: 'mpicklist_remove_value("rot;lean", "Rot")', result: '"lean"' }],
    run({ picklist, choices = [] }, context) {
      const placeOf = finderIn(choicesIn(choices, context), context);
      const kept = choicesIn([picklist], context).filter((choice) => placeOf(choice) === undefined);
      return picklistOf(kept) || null;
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
    run({ picklist, mappings, default: fallback }, context) {
      const mapped = choicesIn([picklist], context).map(
        mapperOf(pairsOf(mappings), fallback, context),
      );
      return picklistOf(withoutRepeats(counted(mapped, context), context));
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
        mapInOrder(choicesIn([picklist], context), (choice, index) =>
          handler.call([choice, index], context),
        ),
        (results) => picklistOf(counted(results, context)),
      ),
  }),
]);

function choicesIn(picklists: readonly string[], context: Context): string[] {
  return picklists
    .flatMap((picklist) => splitText(picklist, ';', context))
    .map((choice) => choice.trim())
    .filter(isNotBlank);
}

function picklistOf(choices: List): string {
  return joinText(choices.map(toText).filter(isNotBlank), ';');
}
