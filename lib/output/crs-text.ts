import type { Crs } from '../geometry/crs/crs.ts';
import { descendantsOf, parseWkt, US_SURVEY_FOOT } from '../geometry/crs/wkt.ts';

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

/** The names of the vertical system, where there is one or heights have a unit of their own. */
export function heightSystemOf(crs: Crs): { name: string; datum: string } | undefined {
  const [system] = descendantsOf(parseWkt(crs.wkt ?? ''), /^VERT(_?CS|(ICAL)?CRS)$/);
  if (!system && crs.metresPerVerticalUnit === crs.metresPerUnit) return undefined;
  return { name: system?.values[0] ?? 'unknown', datum: crs.verticalDatum ?? 'unknown' };
}

export function unitNameOf(metres: number): string {
  if (metres === US_SURVEY_FOOT) return 'US survey foot';
  return { 1: 'metre', 0.3048: 'foot' }[metres] ?? 'unknown';
}
