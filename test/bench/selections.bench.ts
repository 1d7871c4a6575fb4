// The LiDAR work of a clearance report, against only decoding the nodes that it needs.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { regionNearCables } from '../../lib/geometry/cables/cable-regions.ts';
import { cablesTarget } from '../../lib/geometry/cables/cable-target.ts';
import { catenaryWithSag } from '../../lib/geometry/cables/catenary.ts';
import { coarseRegion } from '../../lib/lidar/cloud/coarse-region.ts';
import { coverageOf } from '../../lib/lidar/cloud/coverage.ts';
import { decodeInPlace } from '../../lib/lidar/laz/decode.ts';
import { catalogOf, CRS, EAST, NORTH } from '../support/clouds.ts';
import { surveyPoints } from '../support/survey.ts';
import { writeTile } from '../support/tiles.ts';

const folder = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const path = await writeTile(join(folder, 'a.laz'), surveyPoints(3e6), { crs: CRS, format: 7 });
const { open, tiles } = await catalogOf({ survey: { files: path } });

const poles = [30, 110, 190, 270, 350].map((along) => ({
  x: EAST + along,
  y: NORTH + 60 + 0.7 * along,
}));
const spans = poles.slice(1).map((to, at) => {
  const ends = { from: poles[at], to, z1: 38, z2: 38 };
  const cables = [-1.2, 0, 1.2].map((t) =>
    catenaryWithSag({ ...ends, offset1: t, offset2: t }, 1.5),
  );
  return { line: [{ kind: 'line', points: [ends.from, to] }], cables };
});

async function report(cloud) {
  for (const { line, cables } of spans) {
    const within = (radius, type) =>
      cloud.select(regionNearCables(cables, radius), { types: [type] });
    const near = await within(10, 'veg');
    await near.count();
    await near.highest();
    await (await within(30, 'veg')).nearest(cablesTarget(cables));
    await (await within(20, 'ground')).nearest(cablesTarget(cables));
    await coverageOf(cloud, line);
  }
}

/** The least CPU time of several goes, in milliseconds. */
async function cpuOf(work) {
  let least = Infinity;
  for (let go = 0; go < 7; go++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

const warm = open();
await report(warm);
const needed = (await warm.reader.open(tiles[0])).nodes.filter(({ classes }) => classes);
const points = warm.reader.stats.pointsDecoded;
const file = readFileSync(path);
const decoding = await cpuOf(() => {
  for (const { start, length, pointCount } of needed.map(({ chunk }) => chunk)) {
    decodeInPlace(file.subarray(start, start + length), tiles[0].layout, pointCount, [
      'z',
      'classification',
      'flags',
    ]);
  }
});
const cold = await cpuOf(() => report(open()));
console.log(`${needed.length} nodes, ${points} points: decoding ${decoding.toFixed(0)} ms`);
console.log(`the report, nothing cached: ${(cold / decoding).toFixed(2)} times decoding`);

const wide = regionNearCables(
  spans.flatMap(({ cables }) => cables),
  18,
);
const exact = await cpuOf(async () => (await warm.select(wide)).count());
const coarse = await cpuOf(async () => (await warm.select(coarseRegion(wide, 8))).count());
console.log(
  `a coarse selection of decoded nodes: ${(exact / coarse).toFixed(1)} times as fast as an exact one`,
);

const trees = await (await warm.select(wide, { types: ['veg'] })).points();
const terrain = await cpuOf(() => open(warm.reader).terrain.heightsAt(trees.x, trees.y));
console.log(
  `the ground under ${trees.length} tree points: ${(terrain / decoding).toFixed(2)} times decoding`,
);
