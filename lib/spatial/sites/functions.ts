import { family } from '../../formula/registry/declaration.ts';
import { clusterPoints } from './cluster-points.ts';
import { fallingFunctions } from './falling.ts';
import { heightFunctions } from './heights.ts';
import { nearestCableFunction } from './nearest-cable.ts';
import { overTimeFunctions } from './over-time.ts';

export const siteFunctions = family('Work sites', [
  ...fallingFunctions,
  ...heightFunctions,
  nearestCableFunction,
  clusterPoints,
  ...overTimeFunctions,
]);
