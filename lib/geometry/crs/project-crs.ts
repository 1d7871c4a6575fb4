import { WayleaveError } from '../../errors.ts';
import { describeCrs, type Crs } from './crs.ts';
import { resolveCrs } from './resolve.ts';

const ADVICE =
  'Use a local projected system, such as the national grid, a state plane or the UTM zone ' +
  '(EPSG:32631 is zone 31 north). Files in other systems are converted to it.';

const WORLD_METHOD = /\+proj=(merc|webmerc|eqc|cea|moll|robin|sinu|eqearth|eck\d|mill|vandg)\b/;

/** A project's coordinates must be real lengths, since every clearance is measured in them. */
export async function resolveProjectCrs(definition: string | number): Promise<Crs> {
  const crs = await resolveCrs(definition);
  if (crs.kind === 'geographic') {
    throw new WayleaveError(`${describeCrs(crs)} is in degrees, which are not lengths. ${ADVICE}`);
  }
  // Near the equator, Mercator is true to scale, and some national grids use it.
  const isEquatorial = crs.area && Math.max(crs.area.north, -crs.area.south) < 10;
  if (WORLD_METHOD.test(crs.projection ?? '') && !isEquatorial) {
    throw new WayleaveError(
      `${describeCrs(crs)} is for world maps, and stretches lengths: Mercator makes 10 m of ` +
        `clearance 16 m at 52° north. ${ADVICE}`,
    );
  }
  // A definition of the user's own may be misspelt, which is better found now than at output.
  if (!crs.horizontalCode || !crs.projection) (await import('./projector.ts')).projectorOf(crs);
  return crs;
}
