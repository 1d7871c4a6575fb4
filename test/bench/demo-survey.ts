// The demo generator's survey with the clearance report, made once and kept under .cache/.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeDemo } from '../../lib/demo/write-demo.ts';

export const SPANS = Number(process.env.WAYLEAVE_BENCH_SPANS ?? 1000);

const weather = 'environments:\n  surveyed: { temperature: 15°C, reference: true }\n';

/** baseline.js answers the same questions. */
const rules = `
fields:
  Spans:
    u_close: get_points("near", Cables, 10m, "veg")
    u_nearest: measure_distance(Cables, get_points("reach", Cables, 30m, "veg"))
reports:
  clearance:
    source: Spans
    columns:
      near: u_close
      box: categorize_volume(make_rectangular_volume(Environments[].Cables, 8m, 4m, 0, 1), "box", "veg")
      wire_points: len(get_points("wire", Cables, 0.5m, "cond"))
      distance: u_nearest.distance
      horizontal: u_nearest.horizontal_distance
      vertical: u_nearest.vertical_distance
      ground: measure_distance(Cables, get_points("ground", Cables, 16m, "ground")).distance
      top: get_highest_point(u_close).z
      action: if(u_nearest.distance < 4m, "cut", lidar_coverage(self) < 0.85, "survey again", len(u_close) > 0, "watch", "none")
`;

/** The project's folder, its tiles' paths from there, and its number of points. */
export async function demoSurvey(spans) {
  const options = { spans, seed: 1, density: 8.5, halfWidth: 35, tileSize: 500 };
  const folder = resolve('.cache/surveys', Object.entries(options).flat().join('-'));
  if (!existsSync(folder)) {
    console.log(`Generating ${spans} spans in ${folder}. Delete it to have them made again.`);
    const draft = `${folder}.draft`;
    rmSync(draft, { recursive: true, force: true });
    const { points, tiles } = await writeDemo(draft, { ...options, rules: { weather, rules } });
    writeFileSync(join(draft, 'survey.json'), JSON.stringify({ points, tiles }));
    renameSync(draft, folder);
  }
  return { folder, spans, ...JSON.parse(readFileSync(join(folder, 'survey.json'), 'utf8')) };
}
