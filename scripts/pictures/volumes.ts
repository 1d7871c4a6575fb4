import { catenaryWithSag, type Catenary } from '../../lib/geometry/cables/catenary.ts';
import type { Vec3 } from '../../lib/geometry/space.ts';
import {
  canopyVolume,
  clearToSkyVolume,
  fallInVolume,
  rectangularVolume,
  wedgeVolume,
} from '../../lib/geometry/volumes/cable-volumes.ts';
import { lineVolume } from '../../lib/geometry/volumes/line-volume.ts';
import { boxVolume, Prism } from '../../lib/geometry/volumes/prism.ts';
import { unionOfVolumes, type Volume } from '../../lib/geometry/volumes/volume.ts';
import { pictureOf } from './mesh-picture.ts';

const at = (x: number, y: number, z = 0): Vec3 => ({ x, y, z });
const ring = (...corners: [number, number][]) =>
  [...corners, corners[0]!].map(([x, y]) => at(x, y));

const wire = (offset: number, z: number, swing = 0) =>
  catenaryWithSag(
    { from: at(0, 0), to: at(40, 0), offset1: offset, offset2: offset, z1: z, z2: z, swing },
    2.5,
  );
const still = [wire(-1.5, 11), wire(1.5, 12.5)];
const blown = [-0.7, 0.7].flatMap((swing) => [wire(-1.5, 11, swing), wire(1.5, 12.5, swing)]);
const poles = [0, 40].flatMap((x) => [
  [at(x, 0), at(x, 0, 13)],
  [at(x, 0, 11), at(x, 1.5, 11)],
  [at(x, 0, 12.5), at(x, -1.5, 12.5)],
]);

function onSpan(volume: Volume, cables: Catenary[]) {
  return { volume, lines: cables.map((cable) => cable.points(0.05)), poles, cutAt: 20.01 };
}

const trough = fallInVolume(still, { offset: 1, angle: Math.PI / 4, side: 6 });
const canopy = canopyVolume(still, { width: 2, height: 1.5 }, -1);
const wedges = still.map((cable) => wedgeVolume(cable, { angle: 1.3, height: 5, downward: true }));
const line = [at(0, 0, 0), at(18, 4, 3), at(30, -8, 3)];
const bay = ring([0, 0], [30, 0], [30, 20], [22, 20], [22, 8], [16, 8], [16, 20], [0, 20]);
const hole = ring([4, 5], [11, 5], [11, 14], [4, 14]);
const hillside = [
  at(0, 0, 0),
  at(26, 0, 2),
  at(30, 18, 5),
  at(14, 9, 3),
  at(2, 18, 2),
  at(0, 0, 0),
];

const scenes = {
  rectangular: onSpan(
    rectangularVolume([...still, ...blown], { width: 1.5, height: 1.5, start: 0.1, end: 0.9 }),
    [...still, ...blown],
  ),
  'clear-to-sky': onSpan(clearToSkyVolume(still, { width: 2, height: 6 }), still),
  canopy: onSpan(canopy, still),
  'fall-in': onSpan(trough, still),
  wedges: onSpan(unionOfVolumes(wedges), still),
  combined: onSpan(unionOfVolumes([trough, canopy]), still),
  point: { volume: boxVolume(at(0, 0, 0), at(3, 2, 2)), lines: [[at(0, 0, 0), at(0, 0, 0)]] },
  linestring: {
    volume: lineVolume([line.slice(0, 2), line.slice(1)], {
      longitudinal: 2,
      transverse: 2,
      vertical: 1.5,
    }),
    lines: [line],
  },
  polygon: { volume: new Prism([hillside], -1, 8), lines: [hillside] },
  extruded: { volume: new Prism([bay, hole], 0, 5), lines: [bay, hole] },
};

export const pictures = Object.entries(scenes).map(([name, { volume, ...rest }]) => [
  name,
  pictureOf({ mesh: volume.mesh(0.08), ...rest }),
]);
