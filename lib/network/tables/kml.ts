import { WayleaveError } from '../../errors.ts';
import { readKml } from '../../geometry/bodies/kml.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { quote } from '../../wording.ts';
import { tableOfFeatures } from './features.ts';
import { listNames, pickByName } from './table.ts';
import type { SourceTable, TableSource } from './table.ts';

/** The placemarks of a KML or KMZ file. Its folders are its layers. */
export async function readKmlTable(bytes: Uint8Array, source: TableSource): Promise<SourceTable> {
  let placemarks = await readKml(bytes, source.file);
  if (source.layer !== undefined) {
    const all = [...new Set(placemarks.flatMap(({ folders }) => folders))].map((name) => ({
      name,
    }));
    const folder = pickByName(all, source.layer);
    if (!folder) {
      const known = listNames(all) || 'none';
      throw new WayleaveError(`There is no folder ${quote(source.layer)}. There are: ${known}.`);
    }
    placemarks = placemarks.filter(({ folders }) => folders.includes(folder.name));
  }
  const features = placemarks.map(({ name, line, properties, parts }) => {
    const geometries = parts.map(({ geometry }) => geometry);
    const named = name === undefined || Object.keys(properties).some((key) => /^name$/i.test(key));
    const geometry: FeatureGeometry | null =
      geometries.length > 1 ? { type: 'GeometryCollection', geometries } : (geometries[0] ?? null);
    return { row: line, properties: named ? properties : { name, ...properties }, geometry };
  });
  return tableOfFeatures(features, source, { crs: 'EPSG:4326' });
}
