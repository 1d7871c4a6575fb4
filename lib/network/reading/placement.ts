import { WayleaveError } from '../../errors.ts';
import { describeCrs, WGS84 } from '../../geometry/crs/crs.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { transformInto, transformOutOf } from '../../geometry/crs/transform.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Vec3 } from '../../geometry/space.ts';
import { badFile, TABLE_LIMITS } from '../tables/table.ts';
import type { SourceTable } from '../tables/table.ts';
import type { Findings } from './findings.ts';
import type { Systems } from './measures.ts';

export interface Placement {
  systems: Systems;
  /** From the file's own numbers to the project's metres, or why that cannot be done. */
  place(position: unknown): Vec3 | { fault: string };
}

/** `stated` is the setting. After it come the file's own word, its headers, and the project. */
export async function placementOf(
  file: { path: string; table: Pick<SourceTable, 'crs' | 'headerRow'> },
  { stated, inDegrees, project }: { stated?: string; inDegrees?: boolean; project: Crs },
  findings: Findings,
): Promise<Placement> {
  const named = stated ?? file.table.crs;
  const crs = named ? await resolveFor(file.path, named) : inDegrees ? WGS84 : project;
  if (!named && !inDegrees && file.table.headerRow === undefined) {
    const message = `It states no CRS, so the project's is assumed: ${describeCrs(project)}.`;
    findings.warn(file.path, undefined, `${message} Set its crs to say so, or to name another.`);
  }
  const convert = await converterFor(project, crs, (warning) =>
    findings.warn(file.path, undefined, warning),
  ).catch((error: unknown) => {
    throw error instanceof WayleaveError ? badFile(file.path, error.message) : error;
  });
  return {
    systems: { project, file: crs },
    place(position) {
      const [x = NaN, y = NaN, z = NaN] = Array.isArray(position) ? position.map(numberOf) : [];
      if (!Number.isFinite(x) || !Number.isFinite(y)) {
        return { fault: 'A position in its geometry is not a pair of numbers.' };
      }
      if (crs.kind === 'geographic' && (Math.abs(x) > 360 || Math.abs(y) > 90)) {
        return {
          fault:
            `(${x}, ${y}) is not a longitude and a latitude. ` +
            "Check their order, or set the file's crs.",
        };
      }
      try {
        return convert({ x, y, z: Number.isFinite(z) ? z : 0 });
      } catch (error) {
        if (error instanceof WayleaveError) return { fault: error.message };
        throw error;
      }
    },
  };
}

/** The coordinates of each point, or each line, in a geometry. They are not yet checked. */
export function partsOf(
  geometry: FeatureGeometry | null | undefined,
  type: 'Point' | 'LineString',
  depth = 0,
): unknown[] {
  if (!geometry || depth > TABLE_LIMITS.nesting) return [];
  if (geometry.type === 'GeometryCollection') {
    const members: unknown = geometry.geometries;
    if (!Array.isArray(members)) return [];
    return geometry.geometries.flatMap((member) => partsOf(member, type, depth + 1));
  }
  const coordinates: unknown = geometry.coordinates;
  if (geometry.type === type) return [coordinates];
  return geometry.type === `Multi${type}` && Array.isArray(coordinates) ? coordinates : [];
}

/**
 * A datum shift in plan is not quite undone by its reverse. One correction makes this the exact
 * inverse of an export from the project's system, so with rounding to the millimetre, a network
 * that a GIS wrote in degrees comes back to the very coordinates it had.
 */
async function converterFor(project: Crs, crs: Crs, warn: (warning: string) => void) {
  const into = await transformInto(project, crs);
  into.warnings.forEach(warn);
  if (into.scale) return (point: Vec3) => into.apply(point);
  const outOf = await transformOutOf(project, crs);
  const round = (metres: number) => Math.round(metres * 1000) / 1000;
  return (point: Vec3): Vec3 => {
    const first = into.apply(point);
    const again = into.apply(outOf.apply(first));
    return { x: round(2 * first.x - again.x), y: round(2 * first.y - again.y), z: first.z };
  };
}

/** Some exports put a geometry's numbers in quotes. */
function numberOf(value: unknown): number {
  const isNumeric = typeof value === 'number' || (typeof value === 'string' && /^-?\d/.test(value));
  return isNumeric ? Number(value) : NaN;
}

async function resolveFor(path: string, name: string): Promise<Crs> {
  try {
    return await resolveCrs(name);
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    throw badFile(path, `Its CRS cannot be used. ${error.message}`);
  }
}
