import { hostname } from 'node:os';
import { UsageError } from '../errors.ts';
import { isRunning } from '../processes.ts';
import { queryAll } from '../storage/table.ts';
import type { Item, Table } from '../storage/table.ts';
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
  resumed?: string;
  ended?: string;
  /** Why it failed. */
  cause?: string;
  /** The name of the error, where the run failed in another process than its starter's. */
  error?: string;
  summary?: RunSummary;
  /** The local process that is running it. */
  process?: { host: string; id: number };
  /** On a stack, the name of the execution that is running it. */
  token?: string;
  /** The failed runs that it took over from. */
  replaces?: number[];
  /** Its plan, and whatever only it used, have been cleared away. */
  expired?: true;
}

export interface RunStart {
  request: RunRequest;
  trigger: string;
  /** Starting twice with one token gives one run. */
  token?: string;
  /** Runs of that token which are not to count. */
  replaces?: number[];
  process?: Run['process'];
}

export const LONGEST_RUN_MS = 24 * 3600_000;

export async function startRun(table: Table, start: RunStart): Promise<Run> {
  const { cellSize = 1 } = start.request;
  if (!(cellSize >= 1 && cellSize <= 1e6)) {
    throw new UsageError(`The cell size must be from 1 m to 1,000 km, not ${cellSize} m.`);
  }
  const { token, replaces } = start;
  for (;;) {
    // Read before the claim: a twin's run is then either found there, or holds this very id.
    const [last] = (await table.query<Run>({ pk: 'runs', descending: true, limit: 1 })).items;
    const id = (last?.data.id ?? 0) + 1;
    if (token !== undefined) {
      const { claim, run } = await readClaim(table, token);
      if (run && !replaces?.includes(run.id)) return run;
      if (claim && claim.data.run > id) continue;
      // The claim comes first, so that a crash leaves no run that its token cannot find.
      if (claim?.data.run !== id && !(await moveClaim(table, token, claim, id))) continue;
    }
    const started = new Date().toISOString();
    const run: Run = { format: FORMAT, id, status: 'running', started, ...start };
    if (await table.put({ ...tableKeys.run(id), revision: 1, data: run }, 'absent')) return run;
  }
}

/** The run that was last started or resumed with a token. */
export const runOfToken = async (table: Table, token: string): Promise<Run | undefined> =>
  (await readClaim(table, token)).run;

/** Takes up a run that failed or was killed. Its finished cells are not evaluated again. */
export async function resumeRun(
  table: Table,
  id: number,
  process?: Run['process'],
  token?: string,
): Promise<Run> {
  if (token !== undefined) await moveClaim(table, token, (await readClaim(table, token)).claim, id);
  return updateRun(table, id, (run) => {
    if (run.status === 'succeeded') throw new UsageError(`Run ${id} has finished.`);
    if (run.expired) throw new UsageError(`Run ${id} is too old to resume. Start a new run.`);
    if (isUnderWay(run)) throw new UsageError(`Run ${id} is still under way.`);
    const cleared = { cause: undefined, error: undefined, ended: undefined };
    return { status: 'running', resumed: new Date().toISOString(), ...cleared, process, token };
  });
}

/** A run that has ended stays as it is, so the first cause is the one that is kept. */
export function failRun(table: Table, id: number, cause: string, error?: string): Promise<Run> {
  const ended = new Date().toISOString();
  return updateRun(table, id, ({ status }) =>
    status === 'running' ? { status: 'failed', cause, error, ended } : {},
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
    const changes = change(checkFormat(item.data, `Run ${id}`));
    if (Object.keys(changes).length === 0) return item.data;
    const data = { ...item.data, ...changes };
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
  return Date.now() - Date.parse(run.resumed ?? run.started) < LONGEST_RUN_MS;
}

type Claim = Item<Versioned & { run: number }>;

async function readClaim(table: Table, token: string): Promise<{ claim?: Claim; run?: Run }> {
  const claim = await table.get<Claim['data']>(tableKeys.token(token));
  const run = claim && (await table.get<Run>(tableKeys.run(claim.data.run)))?.data;
  return { claim, run: run?.token === token ? checkFormat(run, `Run ${run.id}`) : undefined };
}

function moveClaim(table: Table, token: string, from: Claim | undefined, run: number) {
  const { revision = 0 } = from ?? {};
  const claim = { ...tableKeys.token(token), revision: revision + 1 };
  return table.put({ ...claim, data: { format: FORMAT, run } }, from ? { revision } : 'absent');
}

const noSuchRun = (id: number) => new UsageError(`There is no run ${id}. See \`wayleave runs\`.`);
