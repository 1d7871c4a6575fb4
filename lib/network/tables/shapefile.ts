import { WayleaveError } from '../../errors.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { decodeText } from '../../text-encoding.ts';
import { readWhole } from '../project-files.ts';
import type { ProjectFiles } from '../project-files.ts';
import { readDbf } from './dbf.ts';
import type { Dbf } from './dbf.ts';
import { tableOfFeatures } from './features.ts';
import type { Feature } from './features.ts';
import type { SourceTable, TableSource } from './table.ts';

export async function readShapefile(
  files: ProjectFiles,
  source: TableSource,
): Promise<SourceTable> {
  const sidecars = await sidecarsOf(files, source.file);
  const [dbf, prj, cpg] = await Promise.all(
    SIDECARS.map(async (extension) => {
      const path = sidecars.find((name) => name.toLowerCase().endsWith(extension));
      return path === undefined ? undefined : readWhole(files, path);
    }),
  );
  if (!dbf) throw new WayleaveError('Its .dbf file is missing. Put it beside the .shp file.');
  const { columns, rows } = readDbf(dbf, source.encoding ?? (cpg && decodeText(cpg)));
  const shapes = await readShapes(await readWhole(files, source.file));
  if (shapes.length !== rows.length) {
    throw new WayleaveError(
      `It has ${shapes.length} shapes but its .dbf file has ${rows.length} rows. ` +
        'One is cut short, or they are from different exports.',
    );
  }

  const crs = (prj && decodeText(prj).trim()) || undefined;
  return tableOfFeatures(featuresOf(rows, shapes), source, { crs, columns });
}

/** A .dbf file alone, which is how a GIS exports a table with no shapes. */
export async function readAttributes(
  files: ProjectFiles,
  source: TableSource,
): Promise<SourceTable> {
  const [cpg] = await sidecarsOf(files, source.file);
  const codePage = source.encoding ?? (cpg && decodeText(await readWhole(files, cpg)));
  const { columns, rows } = readDbf(await readWhole(files, source.file), codePage);
  return { ...tableOfFeatures(featuresOf(rows, []), source, { columns }), spatial: false };
}

/** The files that exist beside a .shp or .dbf file and are read with it. Others have none. */
export async function sidecarsOf(files: ProjectFiles, path: string): Promise<string[]> {
  const extensions = /\.shp$/i.test(path) ? SIDECARS : /\.dbf$/i.test(path) ? ['.cpg'] : [];
  const found = extensions.map(async (extension) => {
    for (const spelling of [extension, extension.toUpperCase()]) {
      const sidecar = path.slice(0, -4) + spelling;
      if (await files.stat(sidecar)) return [sidecar];
    }
    return [];
  });
  return (await Promise.all(found)).flat();
}

const SIDECARS = ['.dbf', '.prj', '.cpg'];

function featuresOf(rows: Dbf['rows'], shapes: (FeatureGeometry | null)[]): Feature[] {
  return rows.flatMap((properties, at) =>
    properties ? [{ row: at + 1, properties, geometry: shapes[at] }] : [],
  );
}

async function readShapes(bytes: Uint8Array): Promise<(FeatureGeometry | null)[]> {
  const { parseShp } = await import('shpjs');
  try {
    return parseShp(bytes) as (FeatureGeometry | null)[];
  } catch {
    throw new WayleaveError('The .shp file is damaged, or holds a kind of shape that is not read.');
  }
}
