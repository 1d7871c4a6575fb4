import type { FormulaFunction } from '../registry/declaration.ts';
import { Registry } from '../registry/registry.ts';
import { libraryFunctions } from './library.ts';
import { listFunctions } from './lists.ts';
import { logicFunctions } from './logic.ts';
import { lookupFunctions } from './lookup.ts';
import { mapFunctions } from './maps.ts';
import { mathsFunctions } from './maths.ts';
import { nameFunctions } from './names.ts';
import { roundingFunctions } from './rounding.ts';
import { totalFunctions } from './totals.ts';
import { unitFunctions } from './units.ts';
import { vectorFunctions } from './vectors.ts';

/** Every function that needs no project. */
export const coreFunctions: readonly FormulaFunction[] = [
  ...logicFunctions,
  ...nameFunctions,
  ...listFunctions,
  ...mapFunctions,
  ...lookupFunctions,
  ...totalFunctions,
  ...roundingFunctions,
  ...mathsFunctions,
  ...unitFunctions,
  ...vectorFunctions,
  ...libraryFunctions,
];

let shared: Registry | undefined;

/** The registry of a session that is given none. */
export const coreRegistry = (): Registry => (shared ??= new Registry(coreFunctions));
