import type { Writer } from './layer.ts';

/** Each writer, with its libraries, is loaded when it is first used. */
export const OUTPUT_FORMATS = {
  fgb: format('fgb', async () => (await import('./flatgeobuf/rows.ts')).writeFlatGeobuf),
  csv: format('csv', async () => (await import('./csv.ts')).writeCsv),
  geojson: format('geojson', async () => (await import('./geojson.ts')).writeGeoJson),
  parquet: format('parquet', async () => (await import('./parquet/rows.ts')).writeGeoParquet),
  shapefile: format('shp.zip', async () => (await import('./shapefile/rows.ts')).writeShapefile),
};

function format(
  extension: string,
  load: () => Promise<Writer>,
): { extension: string; write: Writer } {
  return {
    extension,
    async *write(layer, rows) {
      const write = await load();
      yield* write(layer, rows);
    },
  };
}
