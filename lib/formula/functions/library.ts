import type { FormulaFunction } from '../registry/declaration.ts';
import { dateArithmeticFunctions } from './dates/arithmetic.ts';
import { clockFunctions } from './dates/clock.ts';
import { datePatternFunctions } from './dates/patterns.ts';
import { recordArithmeticFunctions } from './records/arithmetic.ts';
import { arrangingFunctions } from './records/arranging.ts';
import { blankFunctions } from './records/blanks.ts';
import { comparingFunctions } from './records/comparing.ts';
import { endFunctions } from './records/ends.ts';
import { jsonFunctions } from './records/json.ts';
import { kindFunctions } from './records/kinds.ts';
import { listMakingFunctions } from './records/making-lists.ts';
import { mappingFunctions } from './records/mappings.ts';
import { nameListFunctions } from './records/name-lists.ts';
import { pathFunctions } from './records/paths.ts';
import { picklistFunctions } from './records/picklists.ts';
import { randomFunctions } from './records/random.ts';
import { salesforceFunctions } from './records/salesforce.ts';
import { affixFunctions } from './text/affixes.ts';
import { caseAndSpaceFunctions } from './text/case-and-space.ts';
import { colourFunctions } from './text/colours.ts';
import { encodingFunctions } from './text/encoding.ts';
import { joiningFunctions } from './text/joining.ts';
import { matchingFunctions } from './text/matching.ts';
import { numberTextFunctions } from './text/numbers.ts';
import { regexFunctions } from './text/regex.ts';
import { replacingFunctions } from './text/replacing.ts';
import { substringFunctions } from './text/substrings.ts';
import { urlFunctions } from './text/urls.ts';

/** The functions for text, dates and records, in the order of the reference. */
export const libraryFunctions: readonly FormulaFunction[] = [
  ...caseAndSpaceFunctions,
  ...matchingFunctions,
  ...substringFunctions,
  ...affixFunctions,
  ...replacingFunctions,
  ...joiningFunctions,
  ...regexFunctions,
  ...encodingFunctions,
  ...numberTextFunctions,
  ...colourFunctions,
  ...urlFunctions,
  ...clockFunctions,
  ...dateArithmeticFunctions,
  ...datePatternFunctions,
  ...recordArithmeticFunctions,
  ...blankFunctions,
  ...kindFunctions,
  ...comparingFunctions,
  ...endFunctions,
  ...listMakingFunctions,
  ...arrangingFunctions,
  ...mappingFunctions,
  ...picklistFunctions,
  ...pathFunctions,
  ...jsonFunctions,
  ...randomFunctions,
  ...salesforceFunctions,
  ...nameListFunctions,
];
