import { family } from '../../formula/registry/declaration.ts';
import { combiningFunctions } from './combining.ts';
import { groundFunctions } from './ground.ts';
import { partitionPoints } from './partition-points.ts';
import { selectingFunctions } from './selecting.ts';

export const pointFunctions = family('Point selections', [
  ...selectingFunctions,
  ...combiningFunctions,
  partitionPoints,
  ...groundFunctions,
]);
