import { family } from '../../formula/registry/declaration.ts';
import { constructors } from './constructors.ts';
import { derived } from './derived.ts';
import { queries } from './queries.ts';
import { reproject } from './reproject.ts';

export const geometryFunctions = family('Geometry', [
  ...constructors,
  ...queries,
  ...derived,
  reproject,
]);
