import { defineFunction } from '../../formula/registry/declaration.ts';
import { P } from '../../formula/registry/parameter-types.ts';
import { T } from '../../formula/types.ts';
import { groupBySpan } from '../../geometry/cables/span-frame.ts';
import type { Catenary } from '../../geometry/cables/catenary.ts';
import {
  canopyVolume,
  clearToSkyVolume,
  fallInVolume,
  rectangularVolume,
  wedgeVolume,
  type Padding,
} from '../../geometry/volumes/cable-volumes.ts';
import { unionOfVolumes } from '../../geometry/volumes/volume.ts';
import { CURVES, curvesOf } from '../cables/catenaries-of.ts';
import { worldOf, type World } from '../world.ts';
import {
  checkAngle,
  checkShares,
  checkSizes,
  SAMPLE_MULTIPLIER,
  size,
  toleranceFor,
} from './parameters.ts';
import { volumeType, VolumeValue } from './volume-value.ts';

const ABOUT_CABLES = "Cables of several spans give the union of each span's volume.";
const CABLES = {
  type: CURVES,
  nulls: 'error',
  aliases: ['catenaries'],
  about: ABOUT_CABLES,
} as const;
const CATENARIES = { ...CABLES, aliases: ['cables'] } as const;
const START = { type: P.number, default: 0, about: 'Where it starts, as a share of the span.' };
const END = { type: P.number, default: 1, about: 'Where it ends, as a share of the span.' };

export const cableVolumeFunctions = [
  defineFunction({
    name: 'make_rectangular_volume',
    summary: 'A rectangle round the cables at each station, following their sag and swing.',
    parameters: {
      cables: CABLES,
      width: size('How far it reaches past the outermost cable on each side.'),
      height: size('How far it reaches below the lowest cable and above the highest.'),
      start: START,
      end: END,
      sample_multiplier: SAMPLE_MULTIPLIER,
    },
    returns: volumeType,
    examples: [
      { formula: 'make_rectangular_volume(Cables, width: 3m, height: 1.5m)', on: 'Spans' },
    ],
    run({ cables, sample_multiplier, ...padding }) {
      checkSizes({ width: padding.width, height: padding.height });
      checkShares(padding.start, padding.end);
      const tolerance = toleranceFor(sample_multiplier);
      return new VolumeValue(rectangularVolume(curvesOf(cables, 'cables'), padding), { tolerance });
    },
  }),

  defineFunction({
    name: 'make_clear_to_sky_volume',
    summary: 'The space beside and over the cables, from the level of the lowest one upward.',
    parameters: {
      catenaries: CATENARIES,
      offset: size('How far it reaches past the outermost cable on each side.'),
      height: size('How far it reaches above the highest cable.'),
      sample_multiplier: SAMPLE_MULTIPLIER,
    },
    returns: volumeType,
    examples: [
      { formula: 'make_clear_to_sky_volume(Cables, offset: 1m, height: 40m)', on: 'Spans' },
    ],
    run({ catenaries, offset, height, sample_multiplier }) {
      checkSizes({ offset, height });
      const tolerance = toleranceFor(sample_multiplier);
      const curves = curvesOf(catenaries, 'catenaries');
      return new VolumeValue(clearToSkyVolume(curves, { width: offset, height }), { tolerance });
    },
  }),

  defineFunction({
    name: 'make_canopy_volume',
    summary: 'The space under the cables, down past the terrain.',
    parameters: {
      cables: CABLES,
      width: { ...size('How far it reaches past the outermost cables.'), aliases: ['hOff'] },
      height: { ...size('How far its top lies under the lowest cable.'), aliases: ['vOff'] },
      start: START,
      end: END,
      distance: { type: P.length, default: 0, about: 'Its least depth, whatever the terrain.' },
      sample_multiplier: SAMPLE_MULTIPLIER,
    },
    returns: volumeType,
    examples: [{ formula: 'make_canopy_volume(Cables, width: 4m, height: 2m)', on: 'Spans' }],
    run({ cables, distance, sample_multiplier, ...padding }, context) {
      checkSizes({ width: padding.width, height: padding.height, distance });
      checkShares(padding.start, padding.end);
      const curves = curvesOf(cables, 'cables');
      const floored = (span: Catenary[]) =>
        flooredCanopy(span, padding, distance, worldOf(context));
      return new VolumeValue(canopyVolume(curves, padding), {
        tolerance: toleranceFor(sample_multiplier),
        withFloor: async () => unionOfVolumes(await Promise.all(groupBySpan(curves).map(floored))),
      });
    },
  }),

  defineFunction({
    name: 'make_fall_in_risk_volume',
    summary: 'A trough that stands on each cable: what is in it could fall onto that cable.',
    parameters: {
      cables: CABLES,
      offset: size('Half the width of its flat bottom.'),
      angle: { type: P.angle, nulls: 'error', about: 'Of its sides from vertical, up to 90°.' },
      distance: size('The length of each side.'),
      sample_multiplier: SAMPLE_MULTIPLIER,
    },
    returns: volumeType,
    examples: [{ formula: 'make_fall_in_risk_volume(Cables, 1m, 30deg, 25m)', on: 'Spans' }],
    run({ cables, offset, angle, distance, sample_multiplier }) {
      checkSizes({ offset, distance });
      checkAngle(angle, 90);
      const tolerance = toleranceFor(sample_multiplier);
      const trough = { offset, angle, side: distance };
      return new VolumeValue(fallInVolume(curvesOf(cables, 'cables'), trough), { tolerance });
    },
  }),

  defineFunction({
    name: 'make_wedges',
    aliases: ['wedge'],
    summary: 'A wedge for each cable, with its edge on the straight line between the ends.',
    parameters: {
      catenaries: { ...CATENARIES, about: 'Each gives one wedge.' },
      angle: { type: P.angle, nulls: 'error', about: 'Between its two sides, up to 179°.' },
      height: size('From its edge to its flat face.'),
      downward: {
        type: P.boolean,
        default: true,
        nulls: 'error',
        about: 'Whether it opens downward, or upward.',
      },
    },
    returns: T.list(volumeType),
    examples: [{ formula: 'make_wedges(Cables, 60deg, 3m)', on: 'Spans' }],
    run({ catenaries, ...wedge }) {
      checkSizes({ height: wedge.height });
      checkAngle(wedge.angle, 179);
      const curves = curvesOf(catenaries, 'catenaries');
      return curves.map((curve) => new VolumeValue(wedgeVolume(curve, wedge)));
    },
  }),
];

const DEPTH_UNDER_GROUND = 1;
const DEPTH_WITHOUT_TERRAIN = 100;

async function flooredCanopy(cables: Catenary[], padding: Padding, depth: number, world: World) {
  const ground = await world.cloud.terrain.lowestIn(canopyVolume(cables, padding).bounds);
  const top = Math.min(...cables.map(({ bounds }) => bounds.minZ)) - padding.height;
  const past = ground === null ? top - DEPTH_WITHOUT_TERRAIN : ground - DEPTH_UNDER_GROUND;
  return canopyVolume(cables, padding, Math.min(past, top - depth));
}
