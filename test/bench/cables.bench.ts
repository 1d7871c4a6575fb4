// The cost of each point and box test round an eight-wire span, against a search of sampled cables.
import { regionNearCables, regionNearSweep } from '../../lib/geometry/cables/cable-regions.ts';
import { cablesTarget } from '../../lib/geometry/cables/cable-target.ts';
import { catenaryWithSag } from '../../lib/geometry/cables/catenary.ts';
import { fallInVolume, rectangularVolume } from '../../lib/geometry/volumes/cable-volumes.ts';
import Flatbush from 'flatbush';

const span = { from: { x: 230_000, y: 560_000 }, to: { x: 230_200, y: 560_270 } };
const hangAll = () =>
  [-4, 4].flatMap((t) =>
    [33, 39, 46, 53].map((z) =>
      catenaryWithSag({ ...span, offset1: t, offset2: t, z1: z, z2: z + 2 }, 8.5),
    ),
  );
const cables = hangAll();

// Trees up to 22 m tall and 25 m to each side, spread evenly and visited along the line.
const COUNT = 200_000;
const points = Array.from({ length: COUNT }, (_, i) =>
  cables[0].frame.toWorld(
    (i / COUNT) * 336,
    ((i * 0.618034) % 1) * 50 - 25,
    10 + ((i * 0.414214) % 1) * 22,
  ),
);
const boxes = points
  .filter((_, i) => i % 10 === 0)
  .map(({ x, y, z }) => ({ minX: x, minY: y, minZ: z, maxX: x + 3, maxY: y + 3, maxZ: z + 2 }));

function nanosecondsEach(items, work) {
  const rounds = Array.from({ length: 4 }, () => {
    const before = process.cpuUsage();
    items.forEach(work);
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1000) / items.length;
  });
  return Math.min(...rounds);
}

const samples = cables.flatMap((cable) =>
  Array.from({ length: 673 }, (_, i) => cable.pointAt(i / 672)),
);
const index = new Flatbush(samples.length);
for (const { x, y } of samples) index.add(x, y);
index.finish();
const baseline = nanosecondsEach(boxes, ({ minX: x, minY: y, minZ: z }) =>
  index
    .search(x - 10, y - 10, x + 10, y + 10)
    .some(
      (i) => (samples[i].x - x) ** 2 + (samples[i].y - y) ** 2 + (samples[i].z - z) ** 2 <= 100,
    ),
);

const target = cablesTarget(cables);
const regions = {
  'within 10 m': regionNearCables(cables, 10),
  'within 4 m of the sweep': regionNearSweep(cables, 4),
  rectangular: rectangularVolume(cables, { width: 8, height: 4 }),
  'fall-in': fallInVolume(cables, { offset: 2, angle: 1, side: 30 }),
};
const rows = Object.entries(regions).map(([name, region]) => [
  name,
  nanosecondsEach(points, ({ x, y, z }) => region.contains(x, y, z)),
  nanosecondsEach(boxes, (box) => region.meets(box) && region.encloses(box)),
]);
rows.push([
  'exact distance',
  nanosecondsEach(points, ({ x, y, z }) => target.distanceTo(x, y, z)),
  nanosecondsEach(boxes, (box) => target.lowerBound(box)),
]);

console.log(
  `Within 10 m of cables sampled every 0.5 m, through an index: ${baseline.toFixed(0)} ns a point`,
);
for (const [name, point, box] of rows) {
  const ratio = (baseline / point).toFixed(1);
  console.log(
    `${name}: ${point.toFixed(0)} ns a point (${ratio} times as fast), ${box.toFixed(0)} ns a box`,
  );
}
const building = nanosecondsEach(Array(300).fill(0), () => regionNearCables(hangAll(), 10));
console.log(`Hanging the wires and building a region: ${(building / 1000).toFixed(0)} µs`);
