import { WayleaveError } from '../../errors.ts';
import type { Survey } from '../datasets.ts';
import { codesOf, type PointType, typeOfCode } from '../point-types.ts';
import type { ClassesSeen } from '../tiles/class-census.ts';
import type { ReadableTile } from '../tiles/tile-ref.ts';

/** Why asking this survey for the type finds nothing anywhere, if that is so. */
export function describeMissingType(
  survey: Survey,
  seen: ClassesSeen,
  type: PointType,
): string | undefined {
  const { name, settings } = survey;
  const codes = codesOf(type, settings.classes);
  if (settings.absent.includes(type) || codes.some((code) => seen.classes.includes(code)))
    return undefined;
  const lack =
    codes.length === 0
      ? `has no class codes for "${type}" (give them under its \`classes\`)`
      : `has no "${type}" points (class ${codes.join(', ')})${seen.sampled && type !== 'veg' ? ' in the sample taken of each tile' : ''}`;
  const present = seen.classes.map(
    (code) => `${code} (${typeOfCode(code, settings.classes) ?? 'no type'})`,
  );
  return `LiDAR dataset "${name}" ${lack}. Its classes are: ${present.join(', ') || 'none'}.`;
}

/** In a survey or tile without vegetation, the classes among which its trees may be hiding. */
export function doubtfulCodes(survey: Survey, seen: ClassesSeen): number[] {
  if (!describeMissingType(survey, seen, 'veg')) return [];
  return seen.classes.filter(
    (code) => (typeOfCode(code, survey.settings.classes) ?? 'unclassified') === 'unclassified',
  );
}

/** A sliver at a survey's edge may lack ground by chance. A whole tile does not. */
export function isPartlyClassified({ settings }: Survey, tile: ReadableTile): boolean {
  const ground = codesOf('ground', settings.classes);
  return tile.pointCount < SLIVER_POINTS || tile.classes.some((code) => ground.includes(code));
}

const SLIVER_POINTS = 1000;

export function unclassifiedVegetation(
  survey: Survey,
  seen: ClassesSeen,
  tile?: string,
): WayleaveError {
  const place = tile === undefined ? '' : `In tile ${tile}, `;
  return new WayleaveError(
    `${place}${describeMissingType(survey, seen, 'veg')} Trees may be among the unclassified points, so ` +
      'finding none would prove nothing. Classify the survey, map `classes: {veg: [...]}`, or ' +
      'state `absent: [veg]` if there truly is none where none is classed.',
  );
}
