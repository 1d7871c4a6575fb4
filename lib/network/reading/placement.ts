import { WayleaveError } from '../../errors.ts';
import { describeCrs, WGS84 } from '../../geometry/crs/crs.ts';
import type { Crs } from '../../geometry/crs/crs.ts';
import { resolveCrs } from '../../geometry/crs/resolve.ts';
import { transformInto } from '../../geometry/crs/transform.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Vec3 } from '../../geometry/space.ts';
import { badFile, TABLE_LIMITS } from '../tables/table.ts';
import type { Findings } from './findings.ts';
import type { Systems } from './measures.ts';
import type { RecordFile } from './record-file.ts';

export interface Placement {
  systems: Systems;
  /** From the file's own numbers to the project's metres, or why that cannot be done. */
  place(position: unknown): Vec3 | { fault: string };
}

/** `stated` is the setting. After it come the file's own word, its headers, and the project. */
export async function placementOf(
  file: RecordFile,
  { stated, inDegrees, project }: { stated?: string; inDegrees?: boolean; project: Crs },
  findings: Findings,
): Promise<Placement> {
  const named = stated ?? file.table.crs;
  const crs = named ? await resolveFor(file.path, named) : inDegrees ? WGS84 : project;
  if (!named && !inDegrees && file.table.headerRow === undefined) {
    const message = `It states no CRS, so the project's is assumed: ${describeCrs(project)}.`;
    findings.warn(file.path, undefined, `${message} Set its crs to say so, or to name another.`);
  }
  const transform = await transformInto(project, crs).catch((error: unknown) => {
    throw error instanceof WayleaveError ? badFile(file.path, error.message) : error;
  });
  for (const warning of transform.warnings) findings.warn(file.path, undefined, warning);
  // Reprojection leaves noise in the last digits, which would differ from one format to the next.
  const round = (metres: number) => (transform.scale ? metres : Math.round(metres * 1000) / 1000);
  return {
    systems: { project, file: crs },
    place(position) {
      const [x, y, z] = (Array.isArray(position) ? position : []) as (number | undefined)[];
      if (x === undefined || y === undefined || !Number.isFinite(x) || !Number.isFinite(y)) {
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
        const placed = transform.apply({ x, y, z: Number.isFinite(z) ? z! : 0 });
        return { x: round(placed.x), y: round(placed.y), z: placed.z };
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

async function resolveFor(path: string, name: string): Promise<Crs> {
  try {
    return await resolveCrs(name);
  } catch (error) {
    if (!(error instanceof WayleaveError)) throw error;
    throw badFile(path, `Its CRS cannot be used. ${error.message}`);
  }
}
