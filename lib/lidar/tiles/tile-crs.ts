import { messageOf, WayleaveError } from '../../errors.ts';
import { type Crs, describeCrs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { transformInto } from '../../geometry/crs/transform.ts';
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
    if (declared) return { crs: await resolveCrs(declared) };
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
