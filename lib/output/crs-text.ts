import type { Crs } from '../geometry/crs/crs.ts';

/** A system that was given as a proj string has no WKT of its own, so the string is wrapped in one. */
export function wktOf(crs: Crs): string {
  if (crs.wkt) return crs.wkt;
  const shift = crs.datum.toWgs84 ? ` +towgs84=${crs.datum.toWgs84.join(',')}` : '';
  const definition = `${crs.projection ?? ''}${shift} +wktext`.replaceAll('"', '');
  // Readers take everything from the extension; the rest only makes the text well formed.
  return (
    'PROJCS["unnamed",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",6378137,298.257223563]],' +
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["custom_proj4"],' +
    `UNIT["unit",${crs.metresPerUnit}],EXTENSION["PROJ4","${definition}"]]`
  );
}
