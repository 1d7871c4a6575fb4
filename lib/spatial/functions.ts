import { bodyFunctions } from './bodies/functions.ts';
import { cableFunctions } from './cables/functions.ts';
import { geometryFunctions } from './geometry/functions.ts';
import { measureFunctions } from './measure/functions.ts';
import { modelFunctions } from './objects/model.ts';
import { pointFunctions } from './points/functions.ts';
import { siteFunctions } from './sites/functions.ts';
import { volumeFunctions } from './volumes/functions.ts';

export const spatialFunctions = [
  ...modelFunctions,
  ...pointFunctions,
  ...measureFunctions,
  ...siteFunctions,
  ...volumeFunctions,
  ...cableFunctions,
  ...geometryFunctions,
  ...bodyFunctions,
];
