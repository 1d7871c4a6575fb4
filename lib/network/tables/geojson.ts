import { messageOf, WayleaveError } from '../../errors.ts';
import type { FeatureGeometry } from '../../geometry/features.ts';
import { decodeText } from '../../text-encoding.ts';
import { tableOfFeatures } from './features.ts';
import type { Feature } from './features.ts';
import { badFile, TABLE_LIMITS } from './table.ts';
import type { SourceTable, TableSource } from './table.ts';

/** A feature collection, one feature or geometry, or a feature on each line. */
export function readGeoJson(bytes: Uint8Array, source: TableSource): SourceTable {
  const documents = parseDocuments(withoutNaN(decodeText(bytes, source.encoding)), source.file);
  const features = documents.flatMap(membersOf).map(featureOf);
  const stated = crsOf(documents[0]);
  // GeoJSON that names no system is in WGS 84, unless its numbers cannot be degrees.
  const crs = stated ?? (features.some(isBeyondDegrees) ? undefined : 'EPSG:4326');
  return tableOfFeatures(features, source, { crs });
}

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Python writes a missing number as NaN, which JSON lacks. */
function withoutNaN(text: string): string {
  if (!text.includes('NaN')) return text;
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN/g, (token) =>
    token === 'NaN' ? 'null' : token,
  );
}

function parseDocuments(text: string, file: string): unknown[] {
  refuseDeepNesting(text);
  try {
    return [JSON.parse(text)];
  } catch (error) {
    // eslint-disable-next-line no-control-regex -- GeoJSON sequences start each record with it.
    const lines = text.split(/[\r\n\x1e]+/).filter((line) => line.trim());
    try {
      return lines.map((line): unknown => JSON.parse(line));
    } catch {
      const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? NaN);
      const line = position >= 0 ? text.slice(0, position).split('\n').length : undefined;
      throw badFile(file, `The JSON is damaged or cut short: ${messageOf(error)}`, line);
    }
  }
}

function refuseDeepNesting(text: string): void {
  let [depth, inString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += Number(character === '\\');
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > TABLE_LIMITS.nesting) {
      throw new WayleaveError(`The JSON is nested over ${TABLE_LIMITS.nesting} levels deep.`);
    }
  }
}

function membersOf(document: unknown): unknown[] {
  if (isObject(document) && typeof document.type === 'string') {
    if (document.type === 'Feature') return [document];
    if (Array.isArray(document.features)) return document.features;
    if (document.coordinates) return [{ type: 'Feature', geometry: document }];
  }
  throw new WayleaveError('This JSON is not GeoJSON. Export it as a GeoJSON FeatureCollection.');
}

function featureOf(member: unknown, at: number): Feature {
  const row = at + 1;
  if (!isObject(member)) return { row, properties: {}, geometry: null, fault: 'Not a feature.' };
  const own = isObject(member.properties) ? member.properties : {};
  return {
    row,
    properties: member.id == null ? own : { fid: member.id, ...own },
    geometry: isObject(member.geometry) ? (member.geometry as unknown as FeatureGeometry) : null,
  };
}

function crsOf(document: unknown): string | undefined {
  const crs = isObject(document) ? document.crs : undefined;
  if (typeof crs === 'string') return crs;
  if (!isObject(crs) || !isObject(crs.properties)) return undefined;
  const { name, code } = crs.properties;
  if (typeof name === 'string') return name;
  return typeof code === 'number' || typeof code === 'string' ? `EPSG:${code}` : undefined;
}

function isBeyondDegrees({ geometry }: Feature): boolean {
  let position: unknown = geometry && 'coordinates' in geometry ? geometry.coordinates : undefined;
  while (Array.isArray(position) && Array.isArray(position[0])) position = position[0];
  return Array.isArray(position) && Math.max(...position.slice(0, 2).map(Math.abs)) > 360;
}
