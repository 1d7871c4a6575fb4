// Decoding X, Y, Z and class, against copc.js's loadPointDataView on the same nodes. Both give records.
import { readdirSync } from 'node:fs';
import { decodeInPlace, decodeRecords } from '../../lib/lidar/laz/decode.ts';
import { decodeToTrees } from '../../lib/lidar/laz/point-trees.ts';
import { openWithCopcJs } from '../support/laz-perf.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { cpuSeconds, geometricMean, madeUpTile } from './lidar-bench.ts';

const real = ['corridor', 'village'].flatMap((project) =>
  hasSharedData
    ? readdirSync(sharedPath('data', project, 'lidar')).map((name) => ({
        name: `${project}/${name}`,
        file: sharedPath('data', project, 'lidar', name),
      }))
    : [],
);

const axes = { x: { step: 1 }, y: { step: 1 }, z: { step: 1 } };
const ratios = [];
const rows = {};
for (const { name, file } of [...real, { name: 'synthetic', file: madeUpTile(500_000) }]) {
  const { nodes, layout, view } = await openWithCopcJs(file);
  const points = nodes.reduce((sum, node) => sum + node.pointCount, 0);
  const rate = async (decode) => {
    const seconds = await cpuSeconds(async () => {
      for (const node of nodes) await decode(node);
    });
    return points / seconds / 1e6;
  };
  const theirs = await rate(view);
  const ours = await rate((node) =>
    decodeInPlace(node.chunk, layout, node.pointCount, ['z', 'classification']),
  );
  const indexed = await rate((node) =>
    decodeToTrees(node.chunk, layout, node.pointCount, () => axes),
  );
  const whole = await rate((node) => decodeRecords(node.chunk, layout, node.pointCount));
  if (name !== 'synthetic') ratios.push(ours / theirs);
  rows[name] = {
    'points a node': Math.round(points / nodes.length),
    'copc.js, M/s': +theirs.toFixed(2),
    'XYZ and class, M/s': +ours.toFixed(2),
    times: +(ours / theirs).toFixed(1),
    'with flags, sorted and indexed, times': +(indexed / theirs).toFixed(1),
    'all fields, times': +(whole / theirs).toFixed(1),
  };
}
console.table(rows);
if (real.length > 0) {
  console.log(`Real tiles, geometric mean: ${geometricMean(ratios).toFixed(1)} times (target 7)`);
}
