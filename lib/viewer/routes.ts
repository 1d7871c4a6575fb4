import { basename } from 'node:path';
import { z } from 'zod';
import { BoundedCache } from '../lidar/bounded-cache.ts';
import { publishedReports } from '../pipeline/published.ts';
import type { Project } from '../project/project.ts';
import type { Store } from '../storage/store.ts';
import type { ProjectInfo, ReportInfo } from './api.ts';
import { drawCell } from './cell-drawing.ts';
import { evaluateOn, vocabularyOf } from './evaluation.ts';
import type { Route } from './http/server.ts';
import { networkIn, networkOutline } from './network-part.ts';
import { profileOf } from './profile.ts';
import { rowInfo } from './row-info.ts';
import { reportOpener } from './shown-report.ts';
import type { ShownReport } from './shown-report.ts';
import { reportInfo, tableRow } from './tables.ts';
import { nodesOf, pointsOf, tilesIn } from './tiles.ts';
import { visibilityRoutes } from './visibility.ts';

export interface Viewed {
  project: Project;
  store: Store;
  /** What the page tells the user to type when there is no run yet. */
  runCommand: string;
}

const ofReport = z.object({ report: z.string(), run: z.coerce.number().int().min(1).optional() });
const ofRow = ofReport.extend({ row: z.string() });
const ofTile = ofReport.extend({ tile: z.string() });
const coordinate = z.coerce.number();
const inBox = ofReport.extend({
  minX: coordinate,
  minY: coordinate,
  maxX: coordinate,
  maxY: coordinate,
});

export function viewerRoutes({ project, store, runCommand }: Viewed): Record<string, Route> {
  const open = reportOpener(store);
  const route =
    <Input extends z.output<typeof ofReport>>(
      schema: z.ZodType<Input>,
      answer: (shown: ShownReport, input: Input) => unknown,
    ): Route =>
    async (given) => {
      const input = schema.parse(given);
      return answer(await open(input.report, input.run), input);
    };

  // The page asks for these every few seconds, which must not push open reports out.
  const described = new BoundedCache<ReportInfo>(1000, () => 1);

  async function projectInfo(): Promise<ProjectInfo> {
    const declared = Object.keys(project.settings.reports);
    const place = (name: string) => (declared.includes(name) ? declared.indexOf(name) : 1e9);
    const published = await publishedReports(store.table);
    const reports = [];
    for (const { report, run } of published.sort((a, b) => place(a.report) - place(b.report))) {
      reports.push(
        await described.get(`${run} ${report}`, () => open(report, run).then(reportInfo)),
      );
    }
    return { name: project.settings.name ?? basename(project.base), runCommand, reports };
  }

  return {
    'GET /api/project': projectInfo,
    'GET /api/rows': route(ofReport, async (shown) => {
      return Array.from((await shown.rows()).values(), tableRow);
    }),
    'GET /api/row': route(ofRow, (shown, { row }) => rowInfo(shown, row)),
    'GET /api/drawing': route(ofRow.extend({ column: z.string().optional() }), (shown, input) =>
      drawCell(shown, input.row, input.column),
    ),
    'GET /api/profile': route(ofRow, (shown, { row }) => profileOf(shown, row)),
    'GET /api/outline': route(ofReport, (shown) => networkOutline(shown.open)),
    'GET /api/network': route(inBox, (shown, box) => networkIn(shown.scope().world, box)),
    'GET /api/tiles': route(inBox, (shown, box) => tilesIn(shown, box, project.base)),
    'GET /api/nodes': route(ofTile, (shown, { tile }) => nodesOf(shown, tile)),
    'GET /api/points': route(ofTile.extend({ node: z.string() }), (shown, { tile, node }) =>
      pointsOf(shown, tile, node),
    ),
    'GET /api/vocabulary': route(ofReport, (shown) => vocabularyOf(shown.open)),
    'POST /api/evaluate': route(
      ofReport.extend({ row: z.string().optional(), formula: z.string() }),
      (shown, { row, formula }) => evaluateOn(shown, row, formula),
    ),
    ...visibilityRoutes({ project, store }),
  };
}
