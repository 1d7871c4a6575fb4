import type { PointType } from '../../lidar/point-types.ts';
import type { ReportInfo } from '../api.ts';

// Hues are Okabe and Ito's, and the ramp is viridis: both survive colour blindness. The cloud is
// muted, so that what a rule picked out differs from it in brightness too.

export const CATEGORY_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9'];
export const LABEL_COLOURS = [
  '#f0e442',
  '#ff7a2f',
  '#f29ad0',
  '#56b4e9',
  '#ffe3c2',
  '#9f8cff',
  '#e69f00',
  '#c9f3ff',
  '#ffffff',
];
export const RAMP = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];

const LAYER_COLOURS = ['#56b4e9', '#cc79a7', '#e69f00', '#f0e442', '#d55e00', '#b8c4ff'];

export function layerColour({ columns }: ReportInfo, column: number): string {
  if (columns[column]!.draws === 'Measurement') return '#ffffff';
  const others = columns
    .slice(0, column)
    .filter(({ draws }) => draws && draws !== 'Selection' && draws !== 'Measurement');
  return LAYER_COLOURS[others.length % LAYER_COLOURS.length]!;
}

const WEATHER_STYLES = [
  { scene: '#ffab2e', paper: '#d55e00', dash: '7 3' },
  { scene: '#56b4e9', paper: '#0072b2', dash: '2 3' },
  { scene: '#f29ad0', paper: '#b5568f', dash: '8 3 2 3' },
  { scene: '#f0e442', paper: '#9a7400', dash: '12 4' },
];

export function weatherStyle(cases: readonly { isReference: boolean }[], at: number) {
  if (cases[at]!.isReference) return { scene: '#ffffff', paper: '#1c2733', dash: undefined };
  const place = cases.slice(0, at).filter(({ isReference }) => !isReference).length;
  return WEATHER_STYLES[place % WEATHER_STYLES.length]!;
}

const TYPE_STYLES: Partial<Record<PointType, [title: string, colour: string]>> = {
  ground: ['Ground', '#6e6963'],
  ground2: ['Ground 2', '#615c57'],
  veg: ['Vegetation', '#3f8f7c'],
  building: ['Building', '#a39cb5'],
  water: ['Water', '#3c6d9c'],
  road: ['Road', '#474d58'],
  railway: ['Railway', '#6d6478'],
  cond: ['Conductor', '#8598ab'],
  tower: ['Pole or tower', '#d3d9e0'],
  pole_p: ['Power pole', '#d3d9e0'],
  pole_np: ['Other pole', '#aeb6c0'],
  unclassified: ['Unclassified', '#7f8b97'],
  noise: ['Noise', '#6b4f66'],
};

export const typeTitle = (type: string): string => TYPE_STYLES[type as PointType]?.[0] ?? type;
export const typeColour = (type: string): string =>
  TYPE_STYLES[type as PointType]?.[1] ?? '#9aa7b8';

/** Red, green and blue from 0 to 1, of "#rrggbb". */
export const channelsOf = (hex: string): number[] =>
  [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

/** The ramp's colour at a share from 0 to 1. */
export function rampAt(share: number): string {
  const place = Math.max(0, Math.min(0.9999, share)) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(place)]!, RAMP[Math.floor(place) + 1]!].map(channelsOf);
  const mixed = from!.map((level, at) => level + (to![at]! - level) * (place % 1));
  return `rgb(${mixed.map((level) => Math.round(255 * level)).join(' ')})`;
}

const known = new Map<string, string | undefined>();

/** Any CSS colour, or bare hexadecimal digits, as "#rrggbb". */
export function hexOf(colour: string): string | undefined {
  if (!known.has(colour)) {
    const valid = [colour, `#${colour}`].find((one) => CSS.supports('color', one));
    const pen = new OffscreenCanvas(1, 1).getContext('2d')!;
    pen.fillStyle = valid ?? 'black';
    pen.fillRect(0, 0, 1, 1);
    const levels = [...pen.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    const digits = levels.map((level) => level.toString(16).padStart(2, '0'));
    known.set(colour, valid && `#${digits.join('')}`);
  }
  return known.get(colour);
}
