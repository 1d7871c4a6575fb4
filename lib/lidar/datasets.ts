import { WayleaveError } from '../errors.ts';
import { didYouMean } from '../suggest.ts';
import type { ClassMapping, PointType } from './point-types.ts';

export interface DatasetSettings {
  files: string[];
  /** The day of the survey, as YYYY-MM-DD. */
  date?: string;
  /** The CRS of tiles that declare none. */
  crs?: string;
  classes: ClassMapping;
  combines: string[];
  supersedes: string[];
  /** Types of which there truly are none in the surveyed area. */
  absent: PointType[];
}

export type Datasets = Readonly<Record<string, DatasetSettings>>;

/** A dataset with tiles of its own, as one selection sees it. */
export interface Survey {
  name: string;
  settings: DatasetSettings;
  /** The combined dataset through which it was chosen, or else its own name. */
  group: string;
  /** Its own date, or else that of a dataset that combines it. */
  date: string | undefined;
  /** The chosen surveys that hide this one wherever they have coverage. */
  hiddenBy: string[];
}

/** The surveys behind the named datasets, or behind all of them. */
export function chooseSurveys(datasets: Datasets, names?: readonly string[]): Survey[] {
  const groups = new Map<string, string>();
  for (const group of names ?? outermost(datasets)) {
    if (!Object.hasOwn(datasets, group)) throw unknownDataset(datasets, group);
    for (const name of membersOf(datasets, group)) if (!groups.has(name)) groups.set(name, group);
  }
  const chosen = [...groups.keys()].filter((name) => !isOnlyCombination(datasets[name]!)).sort();
  return chosen.map((name) => ({
    name,
    settings: datasets[name]!,
    group: groups.get(name)!,
    date: dateOf(datasets, name),
    hiddenBy: chosen.filter((newer) => supersededBy(datasets, newer).has(name)),
  }));
}

/** Every dataset that this one combines, however indirectly. */
export function combinedBy(datasets: Datasets, name: string): Set<string> {
  return reachedFrom(name, (from) => datasets[from]?.combines ?? []);
}

/** Every dataset that this one hides: by its own word, a combination's, or a hidden dataset's. */
export function supersededBy(datasets: Datasets, name: string): Set<string> {
  return reachedFrom(name, (newer) =>
    Object.entries(datasets)
      .filter(
        ([by, { supersedes }]) => supersedes.length > 0 && membersOf(datasets, by).includes(newer),
      )
      .flatMap(([, { supersedes }]) => supersedes.flatMap((older) => membersOf(datasets, older))),
  );
}

function dateOf(datasets: Datasets, name: string): string | undefined {
  const holders = Object.keys(datasets).filter((other) => combinedBy(datasets, other).has(name));
  return [name, ...holders].map((each) => datasets[each]!.date).find(Boolean);
}

const isOnlyCombination = ({ files, combines }: DatasetSettings) =>
  files.length === 0 && combines.length > 0;

const membersOf = (datasets: Datasets, name: string) => [name, ...combinedBy(datasets, name)];

function outermost(datasets: Datasets): string[] {
  const combined = Object.values(datasets).flatMap(({ combines }) => combines);
  return Object.keys(datasets).filter((name) => !combined.includes(name));
}

function reachedFrom(start: string, next: (name: string) => string[]): Set<string> {
  const reached = new Set(next(start));
  for (const name of reached) for (const further of next(name)) reached.add(further);
  return reached;
}

function unknownDataset(datasets: Datasets, name: string): WayleaveError {
  const known = Object.keys(datasets);
  const listed = known.length > 0 ? ` The project has: ${known.join(', ')}.` : '';
  return new WayleaveError(`Unknown LiDAR dataset "${name}".${didYouMean(name, known) || listed}`);
}
