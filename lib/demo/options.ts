import { UsageError } from '../errors.ts';
import type { LayoutName } from './scene/layouts.ts';

export type Range = readonly [least: number, most: number];

/** A later survey of the same land. */
export interface Resurvey {
  years: number;
  /** Metres a year, by which every crown grows outward all round. */
  growth: number;
  /** The share of the planted trees that were cut in between. */
  cut: number;
}

/** What a synthetic scene is made from. Lengths are in metres. */
export interface SceneSettings {
  seed: number;
  spans: number;
  spanLength: Range;
  /** Scales the hills: 0 is a plain, and 4 has spans as steep as one in two. */
  relief: number;
  layout: LayoutName;
  /** Whether other lines, which are not in the network, cross every third span. */
  crossing: boolean;
  /** How many spans, at the end of a branch, were not flown. */
  unsurveyed: number;
  /** How many trees are planted close to the wires, and how many far off but tall enough to fall. */
  encroaching: number;
  falling: number;
  /** Between an encroaching tree and the wires, at the first survey. */
  clearance: Range;
  /** Laser pulses on each square metre. */
  density: number;
  /** How far the survey reaches to each side of the line. */
  halfWidth: number;
  tileSize: number;
  /** The standard deviation of each coordinate of a point. */
  noise: number;
  /** The share of wire points that are lost, half of them in long gaps. */
  missingWires: number;
  /** Points near each span that are wrongly classed as wire. */
  strayPoints: number;
  /** The furthest that a pole in the network's file is from its true place. */
  poleError: number;
  /** Whether that file gives `ground_z` and `height`. */
  poleHeights: boolean;
  wires: 'table' | 'fit';
  resurvey?: Resurvey;
}

export type SceneOptions = Partial<Omit<SceneSettings, 'resurvey'>> & {
  resurvey?: Partial<Resurvey>;
};

const MOST_SPANS = 20_000;

export function sceneSettings(options: SceneOptions): SceneSettings {
  const { seed = 1, spans = 40, poleError = 0, resurvey } = options;
  if (!Number.isInteger(spans) || spans < 1 || spans > MOST_SPANS) {
    throw new UsageError(`A demo has 1 to ${MOST_SPANS.toLocaleString('en')} spans, not ${spans}.`);
  }
  if (poleError > 0 && options.wires === 'table') {
    throw new UsageError('A demo with misplaced poles has no true wires table. Use wires: "fit".');
  }
  return {
    spanLength: [55, 95],
    relief: 1,
    layout: 'flat',
    crossing: false,
    unsurveyed: spans < 12 ? 0 : 3,
    encroaching: Math.ceil(spans / 6),
    falling: Math.round(spans / 8),
    clearance: [0.3, 1.1],
    density: 8,
    halfWidth: 35,
    tileSize: 500,
    noise: 0.02,
    missingWires: 0,
    strayPoints: 0,
    poleHeights: true,
    wires: poleError > 0 ? 'fit' : 'table',
    ...options,
    seed,
    spans,
    poleError,
    resurvey: resurvey && { years: 2, growth: 0.4, cut: 0.3, ...resurvey },
  };
}
