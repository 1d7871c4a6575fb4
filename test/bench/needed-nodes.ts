// The least that a run has to read and decode: the nodes that its formulas ask for, each once.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { leadingBytesFor } from '../../lib/lidar/laz/chunk-layout.ts';
import { decodeInPlace } from '../../lib/lidar/laz/decode.ts';
import { LEADING_FIELDS } from '../../lib/lidar/laz/point-trees.ts';
import { TileReader } from '../../lib/lidar/tiles/tile-reader.ts';
import { runProject } from '../../lib/pipeline/local/run.ts';
import { loadProject } from '../../lib/project/project.ts';
import { cpuSeconds } from './lidar-bench.ts';
import { scratch } from './timed-runs.ts';

/** `bytes` is the nodes' leading layers, and their tiles' headers and hierarchies. */
export async function neededNodes(project) {
  const files = new Map();
  const tiles = new Map();
  const chunks = (await nodesAskedFor(project)).map(({ octree: { tile }, chunk }) => {
    const { location, layout } = tile;
    const file = files.get(location) ?? readFileSync(location);
    files.set(location, file);
    tiles.set(location, file.readUInt32LE(96) + layout.rootPage.end - layout.rootPage.start);
    const whole = file.subarray(chunk.start, chunk.start + chunk.length);
    const bytes = whole.subarray(0, leadingBytesFor(whole, layout, LEADING_FIELDS));
    return { bytes, layout, count: chunk.pointCount };
  });
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  return {
    nodes: chunks.length,
    points: sum(chunks.map(({ count }) => count)),
    bytes: sum(chunks.map(({ bytes }) => bytes.length)) + sum([...tiles.values()]),
    cpuToDecode: () =>
      cpuSeconds(() => {
        for (const { bytes, layout, count } of chunks) {
          decodeInPlace(bytes, layout, count, LEADING_FIELDS);
        }
      }),
  };
}

async function nodesAskedFor(project) {
  const asked = new Map();
  const { points } = TileReader.prototype;
  let stage;
  TileReader.prototype.points = function (node) {
    if (stage === 'evaluate') asked.set(node.id, node);
    return points.call(this, node);
  };
  const folder = join(scratch, 'needed');
  try {
    await runProject(await loadProject(project), {
      reports: ['clearance'],
      workers: 1,
      data: folder,
      out: join(folder, 'out'),
      onProgress: (progress) => (stage = progress.stage),
    });
  } finally {
    TileReader.prototype.points = points;
    rmSync(folder, { recursive: true, force: true });
  }
  return [...asked.values()];
}
