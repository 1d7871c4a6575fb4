import { WayleaveError } from '../../errors.ts';
import { quote } from '../../wording.ts';
import type { Crs } from './crs.ts';

const CACHED = 64;
const resolved = new Map<string, Crs>();

/** Reads a code, a pair of codes, an OGC URN, WKT of any dialect or a proj string, offline. */
export async function resolveCrs(definition: string | number): Promise<Crs> {
  // LAS files pad their WKT with zeros.
  const text = String(definition).replaceAll('\0', '').trim();
  const crs = resolved.get(text) ?? (await read(text));
  if (resolved.size >= CACHED) resolved.clear();
  resolved.set(text, crs);
  return crs;
}

async function read(text: string): Promise<Crs> {
  if (/^\w+\s*[[(]\s*("|\w+\s*[[(])/.test(text))
    return (await import('./from-wkt.ts')).crsFromWkt(text);
  if (/(^|\s)\+proj=/.test(text)) return (await import('./from-proj.ts')).crsFromProj(text);
  const codes = codesIn(text);
  if (codes) return (await import('./from-code.ts')).crsFromCodes(...codes);
  throw new WayleaveError(
    `${quote(text)} is not a CRS. Give an EPSG code such as EPSG:28992, WKT or a proj string.`,
  );
}

function codesIn(text: string): [number, number?] | undefined {
  if (/^(wgs ?84|(.*[:/])?crs:?84)$/i.test(text)) return [4326];
  const pair = text
    .replace(/^\+init=/i, '')
    .replace(/^urn:ogc:def:crs,crs:(.*),crs:/i, '$1+')
    .replace(/^urn:ogc:def:crs:|^https?:\/\/www\.opengis\.net\/def\/crs\//i, '')
    .split('+')
    .map((part) => /^(?:(?:EPSG|ESRI)(?:[:/][\d.]*[:/]|[: ]*))?(\d{1,7})$/i.exec(part.trim())?.[1]);
  if (pair.length > 2 || pair.includes(undefined)) return undefined;
  return pair.map(Number) as [number, number?];
}
