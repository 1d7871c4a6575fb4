import { computed, effect, signal } from '@preact/signals';
import { messageOf } from '../../../errors.ts';
import type { Evaluated, Profile, ProjectInfo, ReportInfo, RowInfo, TableRow } from '../../api.ts';
import { callJson, load, pathOf } from './server.ts';
import type { Loaded } from './server.ts';
import { change, formula, navigate, openEyes, reportName, rowId, view } from './view.ts';

const ASK_EVERY_MS = 4000;
const SELECTIONS_AT_FIRST = 5;

export const project = signal<Loaded<ProjectInfo>>({});
/** Set when a run has been published since the page was opened. */
export const newerProject = signal<ProjectInfo | undefined>();

export const reports = computed(() => project.value.data?.reports ?? []);
export const report = computed(() => reports.value.find(({ name }) => name === reportName.value));

export const queryOf = ({ name, run }: ReportInfo) => ({ report: name, run });
export const rowsOf = (of: ReportInfo) => load<TableRow[]>('rows', queryOf(of)).value;

export const rows = computed<Loaded<TableRow[]>>(() => (report.value ? rowsOf(report.value) : {}));
export const row = computed(() => rows.value.data?.find(({ id }) => id === rowId.value));

function loadForRow<Data>(route: string): Loaded<Data> {
  if (!report.value || !row.value) return {};
  return load<Data>(route, { ...queryOf(report.value), row: row.value.id }).value;
}

export const rowInfo = computed(() => loadForRow<RowInfo>('row'));
export const profile = computed<Loaded<Profile>>(() =>
  rowInfo.value.data?.span ? loadForRow('profile') : {},
);

export const evaluated = computed<Loaded<Evaluated>>(() => {
  if (!report.value || !rows.value.data || formula.value === undefined) return {};
  const body = { ...queryOf(report.value), row: row.value?.id, formula: formula.value };
  return load<Evaluated>('evaluate', {}, body).value;
});

export const layerOf = (report: string, column: string): string => `${report}/${column}`;

export function chooseReport(chosen: ReportInfo): void {
  const show = view.peek().show ?? [];
  const isNew = !show.some((layer) => layer.startsWith(layerOf(chosen.name, '')));
  const cleared = { row: undefined, map: undefined, sort: undefined, order: undefined };
  navigate(
    {
      ...{ ...cleared, filter: undefined, formula: undefined, report: chosen.name },
      show: [...new Set([...show, chosen.name, ...(isNew ? firstLayers(chosen) : [])])],
    },
    { to: 'row' },
  );
}

export function showNewerRun(): void {
  project.value = { data: newerProject.value };
  newerProject.value = undefined;
}

export function watchProject(): void {
  void askForProject();
  effect(() => {
    const [first] = reports.value;
    if (first && reportName.value === undefined) change({ report: first.name });
    else if (report.value && !openEyes.value) change({ show: firstLayers(report.value) });
  });
  effect(() => {
    const first = rows.value.data?.[0];
    if (first && rowId.value === undefined) change({ row: first.id });
  });
}

/** A few selections, and one column of each other kind: more at once hide each other. */
function firstLayers({ name, columns }: ReportInfo): string[] {
  const first = columns.filter(({ draws }, at) => {
    const earlier = columns.slice(0, at).filter((one) => one.draws === draws).length;
    return draws && earlier < (draws === 'Selection' ? SELECTIONS_AT_FIRST : 1);
  });
  return [name, ...first.map((column) => layerOf(name, column.name))];
}

async function askForProject(): Promise<void> {
  const runsOf = (all: readonly ReportInfo[]) => all.map(({ name, run }) => [name, run]).join();
  const shown = reports.peek();
  try {
    if (!document.hidden || shown.length === 0) {
      const data = await callJson<ProjectInfo>(pathOf('project'));
      if (shown.length === 0) project.value = { data };
      else if (runsOf(data.reports) !== runsOf(reports.peek())) newerProject.value = data;
    }
  } catch (error) {
    if (shown.length === 0) project.value = { error: messageOf(error) };
  }
  setTimeout(() => void askForProject(), ASK_EVERY_MS);
}
