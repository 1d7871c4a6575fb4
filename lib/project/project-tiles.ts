import { isAbsolute, relative, sep } from 'node:path';
import { WayleaveError } from '../errors.ts';
import type { Problem } from '../errors.ts';
import type { Crs } from '../geometry/crs/crs.ts';
import type { DatasetSettings } from '../lidar/datasets.ts';
import { listTiles } from '../lidar/source/list-tiles.ts';
import type { TileSource } from '../lidar/source/tile-source.ts';
import type { Project } from './project.ts';

/** One file of one dataset, and all that is needed to read it. */
export interface ProjectTile {
  source: TileSource;
  /** What messages call it. It is the same on a laptop and on a stack. */
  name: string;
  dataset: string;
  settings: DatasetSettings;
  crs: Crs;
}

/** Every tile of the project. `empty` has a problem for each dataset whose files match nothing. */
export async function tilesOf(
  project: Project,
): Promise<{ tiles: ProjectTile[]; problems: Problem[]; empty: Problem[] }> {
  const found: ProjectTile[][] = [];
  const [problems, empty]: [Problem[], Problem[]] = [[], []];
  for (const [dataset, { files }] of Object.entries(project.settings.lidar)) {
    if (files.length === 0) continue;
    const problem = (message: string) => project.yaml.problem(['lidar', dataset, 'files'], message);
    try {
      const sources = await listTiles(files, project.base);
      if (sources.length === 0) empty.push(problem(`No file matches ${files.join(' or ')}.`));
      found.push(sources.map((source) => projectTile(project, dataset, source)));
    } catch (error) {
      if (!(error instanceof WayleaveError)) throw error;
      problems.push(problem(error.message));
    }
  }
  return { tiles: found.flat(), problems, empty };
}

export function projectTile(
  { base, crs, settings }: Project,
  dataset: string,
  source: TileSource,
): ProjectTile {
  const name = nameOf(source.location, base);
  return { source, name, dataset, settings: settings.lidar[dataset]!, crs };
}

function nameOf(location: string, base: string): string {
  if (isAbsolute(location) && isAbsolute(base))
    return relative(base, location).replaceAll(sep, '/');
  const prefix = base.endsWith('/') ? base : `${base}/`;
  // A signed address carries its credential after the question mark.
  const address = location.startsWith('http') ? location.replace(/\?.*/s, '') : location;
  return address.startsWith(prefix) ? address.slice(prefix.length) : address;
}
