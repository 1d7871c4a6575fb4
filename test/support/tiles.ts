import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { copcFromPoints } from '../../lib/lidar/ingest/write-points.ts';
import { plainLas } from './plain-las.ts';

/** Writes a COPC tile. `crs` is a code or WKT; the other options are `copcFromPoints`'s. */
export async function writeTile(path, points, { crs, ...options } = {}) {
  const format = Array.isArray(points) && points.some((point) => 'red' in point) ? 7 : 6;
  return save(path, copcFromPoints(points, { format, wkt: await wktOf(crs), ...options }));
}

/** Writes an uncompressed LAS file. `crs` is a code or WKT; the other options are `plainLas`'s. */
export async function writeLas(path, points, { crs, ...options } = {}) {
  return save(path, plainLas([...points], { wkt: await wktOf(crs), ...options }));
}

const wktOf = async (crs) =>
  crs === undefined || String(crs).includes('[') ? crs : (await resolveCrs(crs)).wkt;

async function save(path, bytes) {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, bytes);
  return path;
}
