import { didYouMean } from '../suggest.ts';

export const POINT_TYPES = [
  'ground',
  'ground2',
  'water',
  'road',
  'veg',
  'building',
  'fence',
  'vehicle',
  'smo_gnd',
  'smo_rt',
  'antenna_rt',
  'overpass',
  'electrical',
  'railway',
  'pipeline',
  'infra',
  'special',
  'unclassified',
  'noise',
  'pole_p',
  'pole_np',
  'stays',
  'tower',
  'structure',
  'cond',
] as const;

export type PointType = (typeof POINT_TYPES)[number];

/** The LAS class codes of each type. */
export type ClassMapping = Partial<Record<PointType, number[]>>;

export const DEFAULT_CLASSES: ClassMapping = {
  unclassified: [0, 1],
  ground: [2],
  veg: [3, 4, 5],
  building: [6],
  noise: [7, 18],
  water: [9],
  railway: [10],
  road: [11],
  cond: [13, 14],
  tower: [15],
  electrical: [16],
  overpass: [17],
  structure: [19],
};

/** A dataset's codes for a type. A code that it gives to one type leaves its default one. */
export function codesOf(type: PointType, overrides: ClassMapping): number[] {
  const taken = Object.values(overrides).flat();
  return overrides[type] ?? (DEFAULT_CLASSES[type] ?? []).filter((code) => !taken.includes(code));
}

export function typeOfCode(code: number, overrides: ClassMapping): PointType | undefined {
  return POINT_TYPES.find((type) => codesOf(type, overrides).includes(code));
}

export function findPointType(name: string): PointType | undefined {
  const wanted = name.trim().toLowerCase();
  return POINT_TYPES.find((type) => type === wanted);
}

export function describeUnknownType(name: string): string {
  const meant = POINT_TYPES.find((type) => name.toLowerCase().startsWith(type));
  const hint = didYouMean(name, POINT_TYPES) || (meant && ` Did you mean "${meant}"?`);
  return `Unknown point type "${name}".${hint || ` Use one of: ${POINT_TYPES.join(', ')}.`}`;
}
