import { computed, signal } from '@preact/signals';
import type { Vec2 } from '../../../geometry/space.ts';
import type { Drawing, NetworkPart, ReportInfo, TableRow, TileInfo } from '../../api.ts';
import { gapToPlan } from '../map/plans.ts';
import { layerColour } from '../palette.ts';
import { evaluated, layerOf, queryOf, report, reports, row, rowsOf } from './project.ts';
import { load } from './server.ts';
import type { Loaded } from './server.ts';
import { isShown } from './view.ts';

/** The part of the world that the camera is looking at. */
export const focus = signal<(Vec2 & { radius: number }) | undefined>();

/** A value in the scene: a cell, a row's own geometry, or the formula's result. */
export interface Figure {
  drawing: Drawing;
  color: string;
  name: string;
  isChosen: boolean;
  isFormula?: boolean;
  /** A measurement's cell, so that its label reads as the table does. */
  cell?: string;
}

/** Of each report whose eye is open. */
export const ROWS_DRAWN = 16;
/** The scenery reaches this many times as far as the rows that are drawn. */
const SCENERY = 3;
const FORMULA_COLOUR = '#f29ad0';
const ROW_COLOUR = '#8fd3ff';

function loadAround<Data>(route: string): Loaded<Data> {
  if (!focus.value || !report.value) return {};
  const { x, y } = focus.value;
  const reach = Math.max(500, SCENERY * focus.value.radius);
  const box = { minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach };
  return load<Data>(route, { ...queryOf(report.value), ...box }).value;
}

export const network = computed(() => loadAround<NetworkPart>('network'));
export const tiles = computed(() => loadAround<TileInfo[]>('tiles'));

const drawnRows = computed(() =>
  reports.value
    .filter(({ name }) => isShown(name))
    .map((of) => {
      const chosen = of === report.value ? row.value : undefined;
      const near = rowsNear(rowsOf(of).data ?? []).filter((one) => one !== chosen);
      const all = chosen ? [chosen, ...near] : near;
      return { of, rows: all.slice(0, ROWS_DRAWN), isCutShort: all.length > ROWS_DRAWN };
    }),
);

/** The reports that have more rows in view than are drawn. */
export const cutShort = computed(() =>
  drawnRows.value.filter(({ isCutShort }) => isCutShort).map(({ of }) => of.name),
);

const cells = computed(() =>
  drawnRows.value.flatMap(({ of, rows }) => rows.flatMap((one) => cellsOf(of, one))),
);

export const figures = computed<Figure[]>(() => {
  const drawing = evaluated.value.data?.drawing;
  return [
    ...(drawing
      ? [{ drawing, color: FORMULA_COLOUR, name: 'formula', isChosen: true, isFormula: true }]
      : []),
    ...cells.value.flatMap(({ answer: { data }, ...rest }) =>
      data ? [{ drawing: data, ...rest }] : [],
    ),
  ];
});

/** What went wrong in the scene itself. The cloud adds to it as it reads. */
export const cloudProblems = signal<readonly string[]>([]);

export const sceneProblems = computed(() => {
  const all = [
    ...(tiles.value.data ?? []).map(({ problem }) => problem),
    ...[tiles.value.error, network.value.error, ...cloudProblems.value],
    ...(network.value.data?.problems ?? []),
    ...cells.value.map(({ name, answer }) => answer.error && `${name}: ${answer.error}`),
  ];
  return [...new Set(all.filter((problem) => problem !== undefined))];
});

function cellsOf(of: ReportInfo, one: TableRow) {
  const isChosen = one === row.value;
  const drawingOf = (column?: string) =>
    load<Drawing>('drawing', { ...queryOf(of), row: one.id, column }).value;
  const columns = of.columns.flatMap(({ name, draws, unit }, at) => {
    if (!draws || one.cells[at] === null || !isShown(layerOf(of.name, name))) return [];
    const cell = typeof one.cells[at] === 'number' ? `${one.cells[at]} ${unit ?? 'm'}` : undefined;
    return [{ answer: drawingOf(name), color: layerColour(of, at), name, isChosen, cell }];
  });
  return [...columns, { answer: drawingOf(), color: ROW_COLOUR, name: of.name, isChosen }];
}

function rowsNear(rows: readonly TableRow[]): TableRow[] {
  const centre = focus.value;
  if (!centre) return [];
  const near: [TableRow, number][] = [];
  for (const one of rows) {
    const gap = one.plan ? gapToPlan(one.plan, centre) : Infinity;
    if (gap <= centre.radius) near.push([one, gap]);
  }
  return near.sort((a, b) => a[1] - b[1]).map(([one]) => one);
}
