import { describeCrs } from '../geometry/crs/crs.ts';
import { shapesOfFeature } from '../geometry/features.ts';
import type { FeatureGeometry } from '../geometry/features.ts';
import { convexHull } from '../geometry/plane/hull.ts';
import { positionsOf } from '../geometry/shape.ts';
import type { Detail, ResultRow } from '../pipeline/results.ts';
import type { CellDetail, Plan, ReportInfo, TableRow } from './api.ts';
import type { ShownReport } from './shown-report.ts';

const PLACELESS = ['StyledText', 'Environment', 'SpanEnvironment', 'DataFile', 'Model', 'Wire'];
/** Past this many polygons, a geometry is the skin of a volume, and the map shows its hull. */
const POLYGONS_MAPPED = 24;

export function reportInfo({ open, edition, published }: ShownReport): ReportInfo {
  const { crs, now } = open.snapshot;
  return {
    name: published.report,
    run: published.run,
    started: new Date(now).toISOString(),
    columns: edition.columns.map(({ name, type, unit, holds }) => ({
      name,
      isNumeric: type === 'number' || type === 'integer',
      unit,
      draws: holds && !PLACELESS.includes(holds) ? holds : undefined,
    })),
    rows: edition.summary.rows,
    leftOut: edition.summary.leftOutWithoutFullLidar,
    warnings: edition.summary.warnings,
    crs: {
      name: describeCrs(crs),
      metresPerUnit: crs.metresPerUnit,
    },
  };
}

export function tableRow(row: ResultRow): TableRow {
  const { id, cells, coverage, error, defaults, details, geometry } = row;
  return {
    id,
    cells,
    coverage,
    error,
    defaults,
    details:
      details && Object.fromEntries(Object.entries(details).map(([at, one]) => [at, shown(one)])),
    plan: geometry ? planOf(geometry) : undefined,
  };
}

const shown = ({ selections, text, color, url }: Detail): CellDetail => ({
  selections: selections?.map(({ label, count, bounds }) => ({ label, count, bounds })),
  text,
  color,
  url,
});

function planOf(geometry: FeatureGeometry): Plan {
  const shapes = shapesOfFeature(geometry);
  const isArea = shapes.every(({ kind }) => kind === 'polygon');
  const paths =
    isArea && shapes.length > POLYGONS_MAPPED
      ? [convexHull(shapes.flatMap(positionsOf))]
      : shapes.map((shape) => (shape.kind === 'polygon' ? shape.rings[0]! : positionsOf(shape)));
  return {
    paths: paths.map((path) => path.flatMap(({ x, y }) => [x, y].map(toDecimetre))),
    isArea: isArea || undefined,
  };
}

export const toDecimetre = (metres: number): number => Math.round(metres * 10) / 10;
