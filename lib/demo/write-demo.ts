import { padInPlan } from '../geometry/boxes.ts';
import { resolveCrs } from '../geometry/crs/resolve.ts';
import { cellBox, cellsCovering } from '../geometry/grid.ts';
import type { Box2 } from '../geometry/space.ts';
import { copcFromPoints } from '../lidar/ingest/write-points.ts';
import { networkTables } from './network-tables.ts';
import { writeNewFiles } from './new-files.ts';
import type { NewFiles } from './new-files.ts';
import { sceneSettings } from './options.ts';
import type { SceneOptions } from './options.ts';
import { equipmentText } from './project-text.ts';
import { rulePack } from './rules/rule-packs.ts';
import type { RulePack } from './rules/rule-packs.ts';
import { flightsOver, scanTile } from './scan/flight.ts';
import type { Flight } from './scan/flight.ts';
import { CRS } from './scene/land.ts';
import { boxOfSpan, buildScene } from './scene/scene.ts';
import type { Scene } from './scene/scene.ts';

export interface DemoOptions extends SceneOptions {
  /** A pack's name, or the text of your own. */
  rules?: string | Partial<RulePack>;
  onProgress?: (done: number, total: number) => void;
}

/** What was written, and what is truly there. */
export interface DemoTruth extends Pick<Scene, 'poles' | 'spans' | 'trees'> {
  surveys: Pick<Flight, 'name' | 'date'>[];
  /** Paths from the folder. */
  files: string[];
  tiles: string[];
  points: number;
}

/** Writes a synthetic project, with one tile in memory at a time. */
export async function writeDemo(folder: string, options: DemoOptions = {}): Promise<DemoTruth> {
  const { rules = 'generic', onProgress, ...sceneOptions } = options;
  const scene = buildScene(sceneSettings(sceneOptions));
  const { halfWidth, tileSize } = scene.settings;
  const flights = flightsOver(scene);
  const params =
    rules === 'generic' && flights[1] ? { earlier_survey: flights[0]!.name } : undefined;
  const pack = typeof rules === 'string' ? rulePack(rules, params) : rules;
  const { wkt } = await resolveCrs(CRS);

  let points = 0;
  const tileOf = (flight: Flight, box: Box2) => {
    const before = points;
    function* counted() {
      for (const sweep of scanTile(scene, flight, box)) {
        points += sweep.length;
        yield* sweep;
      }
    }
    const bytes = copcFromPoints(counted(), {
      wkt,
      format: 7,
      scale: 0.01,
      offset: [box.minX, box.minY, 0],
    });
    return points > before ? bytes : undefined;
  };

  const flown = scene.spans.filter((span) => span.flown);
  const cells = cellsCovering(
    flown.map((span) => padInPlan(boxOfSpan(span), halfWidth + 1)),
    tileSize,
  );
  const files: NewFiles = new Map();
  for (const flight of flights) {
    for (const box of cells.map((cell) => cellBox(cell, tileSize))) {
      files.set(`${folderOf(flight)}/${box.minX}_${box.minY}.copc.laz`, () => tileOf(flight, box));
    }
  }
  for (const [name, text] of [...networkTables(scene), ...Object.entries(pack.files ?? {})]) {
    files.set(name, text);
  }
  // Last, so that a folder with a project file has all the rest.
  files.set('wayleave.yaml', [demoText(scene, flights), pack.weather, pack.rules].join('\n'));

  const written = await writeNewFiles(folder, files, onProgress);
  const { poles, spans, trees } = scene;
  const surveys = flights.map(({ name, date }) => ({ name, date }));
  const tiles = written.filter((name) => name.endsWith('.laz'));
  return { poles, spans, trees, surveys, files: written, tiles, points };
}

const folderOf = ({ date }: Flight) => `lidar/${date.slice(0, 4)}`;

function demoText({ settings }: Scene, flights: Flight[]): string {
  const datasets = flights.flatMap((flight, at) => [
    `  ${flight.name}:`,
    `    files: ${folderOf(flight)}/*.copc.laz`,
    `    date: ${flight.date}`,
    ...(at > 0 ? [`    supersedes: ${flights[at - 1]!.name}`] : []),
  ]);
  return `# A synthetic project: the line, the land and the survey are all made up (seed ${settings.seed}).
name: demo
crs: ${CRS}

network:
  poles: poles.csv
  spans: spans.csv
  wires: ${settings.wires === 'fit' ? 'fit' : 'wires.csv # or `fit`, to find them in the LiDAR'}

lidar:
${datasets.join('\n')}

${equipmentText(settings.layout)}`;
}
