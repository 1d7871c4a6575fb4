import { ingestTile } from '../../../lib/lidar/ingest/ingest.ts';
import { openWithCopcJs } from '../../support/laz-perf.ts';

export const sourceOf = (bytes, name = 'tile.las') => ({
  name,
  size: bytes.length,
  async get(start, end) {
    if (!(start >= 0 && start <= end && end <= bytes.length)) {
      throw new RangeError(`read ${start} to ${end} of ${bytes.length}`);
    }
    return Uint8Array.prototype.slice.call(bytes, start, end);
  },
});

export async function convert(bytes, options = {}) {
  const parts = [];
  const write = async (body) => {
    for await (const part of body) parts.push(part);
  };
  const result = await ingestTile(sourceOf(bytes), write, options);
  return { ...result, file: Buffer.concat(parts) };
}

/** Every point as copc.js reads it, with the key of its node. */
export async function pointsOf(file, dimensions?) {
  const { nodes, view } = await openWithCopcJs(file);
  const points = [];
  for (const node of nodes) {
    const read = await view(node);
    const getters = (dimensions ?? Object.keys(read.dimensions)).map((d) => [d, read.getter(d)]);
    for (let index = 0; index < node.pointCount; index++) {
      const point = { key: node.key };
      for (const [name, get] of getters) point[name] = get(index);
      points.push(point);
    }
  }
  return points;
}
