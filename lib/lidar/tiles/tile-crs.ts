import { messageOf, WayleaveError } from '../../errors.ts';
import { type Crs, describeCrs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { sameCrs, transformInto } from '../../geometry/crs/transform.ts';
import { declaredCrs } from '../las/declared-crs.ts';
import type { Vlr } from '../las/vlrs.ts';
import type { TileTransform } from './tile-ref.ts';

export interface CrsChoices {
  dataset: string;
  /** The dataset's `crs`. */
  fallback: string | undefined;
  project: Crs;
}

/**
 * How a tile's coordinates become the project's. Warnings do not name the tile, so that a thousand
 * tiles with one fault make one warning.
 */
export async function transformOfTile(
  vlrs: Vlr[],
  choices: CrsChoices,
): Promise<{ transform: TileTransform; warnings: string[] }> {
  const { crs, warning } = await crsOfTile(vlrs, choices);
  const { scale, warnings } = await transformInto(choices.project, crs);
  return {
    transform: scale
      ? { kind: 'scale', ...scale }
      : { kind: 'reproject', from: crs, to: choices.project },
    warnings: [...(warning ? [warning] : []), ...warnings].map(
      (text) => `LiDAR dataset "${choices.dataset}": ${text}`,
    ),
  };
}

async function crsOfTile(
  vlrs: Vlr[],
  { fallback, project }: CrsChoices,
): Promise<{ crs: Crs; warning?: string }> {
  try {
    const declared = await declaredCrs(vlrs);
    if (declared) return await withHeights(await resolveCrs(declared), fallback, project);
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    const cause = messageOf(error).replace(/\.$/, '');
    if (!fallback)
      throw new WayleaveError(`its CRS cannot be used (${cause}). Give the dataset a \`crs\`.`);
    const warning = `some tiles declare a CRS that cannot be used (${cause}), and take the dataset's.`;
    return { crs: await resolveCrs(fallback), warning };
  }
  if (fallback) return { crs: await resolveCrs(fallback) };
  const warning =
    `tiles that declare no CRS are taken to be in the project's, ${describeCrs(project)}. ` +
    'Give the dataset a `crs` to confirm or correct this.';
  return { crs: project, warning };
}

/** A tile that is silent about its heights has them as its dataset's `crs` says, if that is its system. */
async function withHeights(crs: Crs, fallback: string | undefined, project: Crs) {
  if (crs.statesVerticalUnit) return { crs };
  const stated = fallback ? await resolveCrs(fallback) : undefined;
  if (stated?.statesVerticalUnit && (await sameCrs(crs, stated))) return { crs: stated };
  if (crs.kind === 'projected' || project.metresPerVerticalUnit === 1) return { crs };
  const warning =
    'tiles in degrees that state no unit of height are taken to be in metres. Give the dataset a ' +
    '`crs` with heights, such as EPSG:4326+6360 for US survey feet, to confirm or correct this.';
  return { crs, warning };
}
