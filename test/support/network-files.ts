import { createHash } from 'node:crypto';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { describeProblem } from '../../lib/errors.ts';
import { readNetwork } from '../../lib/network/read-network.ts';
import { networkSchema, tablesSchema } from '../../lib/project/network-schema.ts';

export const POLES = `id,x,y,ground_z,height
P1,155000.25,463000.5,1.25,12
P2,155080,463010,-0.5,11.5
P3,155160.125,463000,2,13
`;
export const SPANS = 'id,pole1,pole2,voltage,conductor\nS1,P1,P2,11kV,drake\nS2,P2,P3,11kV,drake\n';
export const WIRES = `span,name,offset1,z1,offset2,z2,sag
S1,A,-1.125,12.375,-1.125,10.625,1.234
S2,A,1.125,10.625,1.125,14.125,1.456
`;

/** Files held in an object, which a test may change. They arrive in pieces of `size` bytes. */
export function memoryFiles(contents, size = 65536) {
  const bytesOf = (path) => Buffer.from(contents[path]);
  return {
    async stat(path) {
      if (!Object.hasOwn(contents, path)) return undefined;
      const version = createHash('sha1').update(bytesOf(path)).digest('hex');
      return { size: bytesOf(path).length, version };
    },
    async *stream(path) {
      const bytes = bytesOf(path);
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
  };
}

export function settingsOf({ tables, ...network }) {
  return {
    network: networkSchema.parse(network),
    tables: tablesSchema.parse(tables),
    conductors: { drake: {} },
    constructions: { flat: {} },
  };
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Problems and warnings as lines, and each type's records without their source. */
export async function readFiles(files, network, crs = 'EPSG:28992') {
  const source = 'stream' in files ? files : memoryFiles(files);
  const reading = await readNetwork(settingsOf(network), source, await resolveCrs(crs));
  const result = {
    ...reading,
    problems: reading.problems.map(describeProblem),
    warnings: reading.warnings.map(describeProblem),
  };
  for (const type of Object.keys(reading.counts)) {
    result[type] = (await collect(reading.records(type))).map(({ source: _, ...record }) => record);
  }
  return result;
}

export function geoJson(features, crs = 'EPSG:28992') {
  return JSON.stringify({
    type: 'FeatureCollection',
    crs: crs ? { type: 'name', properties: { name: crs } } : undefined,
    features: features.map(([coordinates, properties = {}]) => ({
      type: 'Feature',
      properties,
      geometry: coordinates && {
        type: Array.isArray(coordinates[0]) ? 'LineString' : 'Point',
        coordinates,
      },
    })),
  });
}
