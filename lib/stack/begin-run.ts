import { resumeRun, runOfToken, startRun } from '../pipeline/runs.ts';
import type { RunRequest } from '../pipeline/runs.ts';
import type { Table } from '../storage/table.ts';
import { isToBeReplaced } from './failures.ts';
import { turnOf } from './upload-windows.ts';
import type { Patience, Turn } from './upload-windows.ts';

/** What an execution of the run machine is started with. `{}` runs every report. */
export interface RunInput extends RunRequest {
  trigger?: string;
  /** A run that failed, to finish instead of starting one. */
  resume?: number;
  /** For an upload: when its window closes. */
  window?: string;
}

export type Beginning = { next: 'plan'; run: number } | Exclude<Turn, { next: 'go' }>;

/** Gives an execution its run. Asked twice, it gives the same one. */
export async function beginRun(
  table: Table,
  execution: string,
  { trigger = 'command', resume, window, ...request }: RunInput,
  patience: Patience,
): Promise<Beginning> {
  const planning = ({ id }: { id: number }) => ({ next: 'plan' as const, run: id });
  const own = await runOfToken(table, execution);
  if (own) {
    if (!isToBeReplaced(own)) return planning(own);
    const { id, request, trigger, replaces = [] } = own;
    const start = { request, trigger, token: execution, replaces: [...replaces, id] };
    return planning(await startRun(table, start));
  }
  if (resume !== undefined) return planning(await resumeRun(table, resume, undefined, execution));
  const turn = window === undefined ? undefined : await turnOf(table, window, patience);
  if (turn && turn.next !== 'go') return turn;
  return planning(await startRun(table, { request, trigger, token: execution }));
}
