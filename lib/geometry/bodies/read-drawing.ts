import { messageOf, WayleaveError } from '../../errors.ts';
import { decodeText } from '../../text-encoding.ts';
import { WGS84, type Crs } from '../crs/crs.ts';
import { transformInto } from '../crs/transform.ts';
import { shapesOfFeature } from '../features.ts';
import { DRAWING_TOLERANCE, mapPositions, withHeight } from '../shape.ts';
import { readDxf } from './dxf/read-dxf.ts';
import { readKml } from './kml.ts';
import { readObj } from './obj.ts';
import type { Drawing } from './primitive.ts';

const MAX_FILE_BYTES = 128 * 2 ** 20;

/** A file's contents in the project's metres. `unit` is the metres in one unit of an OBJ or DXF file. */
export async function readDrawing(
  bytes: Uint8Array,
  fileName: string,
  project: Crs,
  { unit, warn }: { unit?: number; warn?: (message: string) => void } = {},
): Promise<Drawing> {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new WayleaveError(
      `${fileName} is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB, the limit for bodies. Split or simplify it.`,
    );
  }
  const format = formatOf(bytes, fileName);
  if (format === 'kml') return kmlDrawing(bytes, fileName, project, warn);
  const text = decodeText(bytes);
  if (format === 'obj') return scaled(readObj(text, fileName), unit ?? 1, unit ?? 1);
  // $INSUNITS is not used: GIS exports leave it at inches or millimetres whatever they hold.
  const across = unit ?? project.metresPerUnit;
  return scaled(
    readDxf(text, fileName, DRAWING_TOLERANCE / across),
    across,
    unit ?? project.metresPerVerticalUnit,
  );
}

/** A data file may have a name of the user's choosing, with no extension. */
function formatOf(bytes: Uint8Array, fileName: string): string {
  const extension = /\.(obj|dxf|km[lz])$/i.exec(fileName)?.[1]?.toLowerCase();
  if (extension) return extension.replace('kmz', 'kml');
  const head = Buffer.from(bytes.subarray(0, 65_536)).toString('latin1').replaceAll('\0', '');
  if (/^PK|<kml[\s>]/.test(head)) return 'kml';
  if (/^[ \t]*SECTION[ \t]*$/m.test(head)) return 'dxf';
  if (/^v[ \t]+[-+.\d]/m.test(head)) return 'obj';
  throw new WayleaveError(`${fileName} is not an OBJ, DXF, KML or KMZ file.`);
}

function scaled({ primitives, unread }: Drawing, across: number, up: number): Drawing {
  return {
    unread,
    primitives: primitives.map((primitive) => ({
      ...primitive,
      shape: mapPositions(primitive.shape, ({ x, y, z = 0 }) => ({
        x: x * across,
        y: y * across,
        z: z * up,
      })),
      ...(typeof primitive.walls === 'number' && { walls: primitive.walls * up }),
    })),
  };
}

/** A placemark's layer is the folder or document that it is in. */
async function kmlDrawing(
  bytes: Uint8Array,
  fileName: string,
  project: Crs,
  warn?: (message: string) => void,
): Promise<Drawing> {
  const features = await readKml(bytes, fileName);
  const transform = await transformInto(project, WGS84);
  for (const warning of transform.warnings) warn?.(`${fileName}: ${warning}`);
  const drawing: Drawing = { primitives: [], unread: [] };
  for (const { folders, line, parts, unread } of features) {
    const layer = folders.at(-1) ?? '';
    if (unread) drawing.unread.push({ layer, line, what: unread });
    try {
      for (const { geometry, altitude, extruded } of parts) {
        const shape = mapPositions(shapesOfFeature(geometry)[0]!, (point) =>
          transform.apply(withHeight(point)),
        );
        drawing.primitives.push({
          layer,
          shape,
          altitude,
          ...(extruded && altitude !== 'ground' && { walls: 'to ground' }),
        });
      }
    } catch (error) {
      throw new WayleaveError(`${fileName}:${line}: ${messageOf(error)}`);
    }
  }
  return drawing;
}
