import { hostname } from 'node:os';
import { UsageError } from '../errors.ts';
import { isRunning } from '../processes.ts';
import { queryAll } from '../storage/table.ts';
import type { Table } from '../storage/table.ts';
import { tableKeys } from './keys.ts';
import { checkFormat, FORMAT } from './stored.ts';
import type { Versioned } from './stored.ts';
import type { RunSummary } from './summary.ts';

export interface RunRequest {
  /** By default, all. */
  reports?: string[];
  /** In metres. */
  cellSize?: number;
  /** Evaluate every cell, even where nothing has changed. */
  full?: boolean;
}

export interface Run extends Versioned {
  /** From 1. A higher number is a newer run. */
  id: number;
  status: 'running' | 'succeeded' | 'failed';
  request: RunRequest;
  /** What started it, such as "command", "upload" or "schedule". */
  trigger: string;
  started: string;
  ended?: string;
  /** Why it failed. */
  cause?: string;
  summary?: RunSummary;
  /** The local process that is running it. */
  process?: { host: string; id: number };
  /** Its plan, and whatever only it used, have been cleared away. */
  expired?: true;
}

export interface RunStart {
  request: RunRequest;
  trigger: string;
  /** Starting twice with one token gives one run. */
  token?: string;
  process?: Run['process'];
}

const LONGEST_RUN_MS = 24 * 3600_000;

export async function startRun(table: Table, { token, ...start }: RunStart): Promise<Run> {
  const { cellSize = 1 } = start.request;
  if (!(cellSize >= 1 && cellSize <= 1e6)) {
    throw new UsageError(`The cell size must be from 1 m to 1,000 km, not ${cellSize} m.`);
  }
  const tokenKey = token === undefined ? undefined : tableKeys.token(token);
  const earlier = tokenKey && (await table.get<{ run: number }>(tokenKey));
  if (earlier) return getRun(table, earlier.data.run);
  for (;;) {
    const [last] = (await table.query<Run>({ pk: 'runs', descending: true, limit: 1 })).items;
    const id = (last?.data.id ?? 0) + 1;
    const started = new Date().toISOString();
    const run: Run = { format: FORMAT, id, status: 'running', started, ...start };
    if (!(await table.put({ ...tableKeys.run(id), revision: 1, data: run }, 'absent'))) continue;
    const claim = tokenKey && { ...tokenKey, data: { format: FORMAT, run: id } };
    if (!claim || (await table.put(claim, 'absent'))) return run;
    await failRun(table, id, 'Another run was started by the same event.');
    return startRun(table, { token, ...start });
  }
}

/** Takes up a run that failed or was killed. Its finished cells are not evaluated again. */
export function resumeRun(table: Table, id: number, process?: Run['process']): Promise<Run> {
  return updateRun(table, id, (run) => {
    if (run.status === 'succeeded') throw new UsageError(`Run ${id} has finished.`);
    if (run.expired) throw new UsageError(`Run ${id} is too old to resume. Start a new run.`);
    return { status: 'running', cause: undefined, ended: undefined, process };
  });
}

/** A run that has published stays as it is. */
export function failRun(table: Table, id: number, cause: string): Promise<Run> {
  return updateRun(table, id, ({ status }) =>
    status === 'succeeded' ? {} : { status: 'failed', cause, ended: new Date().toISOString() },
  );
}

export async function updateRun(
  table: Table,
  id: number,
  change: (run: Run) => Partial<Run>,
): Promise<Run> {
  for (;;) {
    const item = await table.get<Run>(tableKeys.run(id));
    if (!item) throw noSuchRun(id);
    const { revision = 0 } = item;
    const data = { ...item.data, ...change(checkFormat(item.data, `Run ${id}`)) };
    if (await table.put({ ...item, revision: revision + 1, data }, { revision })) return data;
  }
}

export async function getRun(table: Table, id: number): Promise<Run> {
  const item = await table.get<Run>(tableKeys.run(id));
  if (!item) throw noSuchRun(id);
  return checkFormat(item.data, `Run ${id}`);
}

/** Newest first. */
export async function* listRuns(table: Table): AsyncGenerator<Run> {
  for await (const { data } of queryAll<Run>(table, { pk: 'runs', descending: true, limit: 25 })) {
    yield checkFormat(data, `Run ${data.id}`);
  }
}

/** False too of a run that was killed before it could record its end. */
export function isUnderWay(run: Run): boolean {
  if (run.status !== 'running') return false;
  if (run.process?.host === hostname()) return isRunning(run.process.id);
  return Date.now() - Date.parse(run.started) < LONGEST_RUN_MS;
}

const noSuchRun = (id: number) => new UsageError(`There is no run ${id}. See \`wayleave runs\`.`);
