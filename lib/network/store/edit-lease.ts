// The table has no transactions, so writers take turns under a lease. Beside it lies a stamp that
// changes before any record does: a reader that sees the same stamp before and after a scan, having
// begun while no one held the lease, has seen one state of the records.
import { randomUUID } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '../../errors.ts';
import { isRunning } from '../../processes.ts';
import type { Table } from '../../storage/table.ts';
import { dataOf, FORMAT } from './items.ts';

export interface LeaseTimes {
  /** How long a writer that has died on another machine holds up the rest, in milliseconds. */
  duration: number;
  /** How long to wait for a live writer. */
  patience: number;
}

export const LEASE_TIMES: LeaseTimes = { duration: 30_000, patience: 300_000 };

interface State {
  revision?: number;
  stamp: string;
  holder?: { until: number; machine?: string; pid: number };
}

export class EditLease {
  readonly #table: Table;
  readonly #duration: number;
  readonly #heartbeat: NodeJS.Timeout;
  #state: State;
  #writing = false;
  #stamped: Promise<void> | undefined;
  #renewal: Promise<void> | undefined;

  private constructor(table: Table, state: State, duration: number) {
    this.#table = table;
    this.#state = state;
    this.#duration = duration;
    // A renewal that fails here is tried again, and reported, before the next write.
    const beat = () => void this.#renew().catch(() => undefined);
    this.#heartbeat = setInterval(beat, duration / 3).unref();
  }

  static async acquire(table: Table, times: LeaseTimes): Promise<EditLease> {
    for (;;) {
      const free = await settledState(table, times);
      const held = await replace(table, free, free.stamp, holderFor(times.duration));
      if (held) return new EditLease(table, held, times.duration);
    }
  }

  get stamp(): string {
    return this.#state.stamp;
  }

  /** Makes sure that the lease is still ours, with time to spare for a batch of writes. */
  async confirm(): Promise<void> {
    const left = (this.#state.holder?.until ?? 0) - Date.now();
    if (left < this.#duration / 2) await this.#renew();
  }

  async beforeWrite(): Promise<void> {
    this.#writing = true;
    // A renewal that is under way may have begun before we meant to write, with the old stamp.
    this.#stamped ??= Promise.resolve(this.#renewal).then(() => this.#renew());
    await this.#stamped;
    await this.confirm();
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    await this.#renewal?.catch(() => undefined);
    const held = this.#state;
    this.#state = { stamp: held.stamp };
    await replace(this.#table, held, held.stamp);
  }

  #renew(): Promise<void> {
    this.#renewal ??= this.#extend().finally(() => (this.#renewal = undefined));
    return this.#renewal;
  }

  async #extend(): Promise<void> {
    const state = this.#state;
    const stamp = this.#writing ? randomUUID() : state.stamp;
    const next =
      state.holder && (await replace(this.#table, state, stamp, holderFor(this.#duration)));
    if (!next) throw new TransientError('This edit lost its turn to another. Run it again.');
    this.#state = next;
  }
}

/** The stamp, at a moment when no edit is under way. */
export async function settledStamp(table: Table, times: LeaseTimes): Promise<string> {
  return (await settledState(table, times)).stamp;
}

export async function currentStamp(table: Table): Promise<string> {
  return (await readState(table)).stamp;
}

const KEY = { pk: 'records', sk: 'lease' };

async function settledState(table: Table, { patience }: LeaseTimes): Promise<State> {
  const deadline = Date.now() + patience;
  for (let pause = 5; ; pause = Math.min(2 * pause, 500)) {
    const state = await readState(table);
    if (!state.holder) return state;
    // Clearing the holder stops a writer that was only slow from renewing.
    if (isAbandoned(state.holder)) await replace(table, state, randomUUID());
    else if (Date.now() < deadline) await sleep(pause * (0.5 + Math.random()));
    else throw new TransientError('Another load or statement is still editing. Try again later.');
  }
}

async function readState(table: Table): Promise<State> {
  const item = await table.get(KEY);
  return item ? { ...dataOf<State>(item), revision: item.revision } : { stamp: 'unedited' };
}

async function replace(
  table: Table,
  old: State,
  stamp: string,
  holder?: State['holder'],
): Promise<State | undefined> {
  const revision = (old.revision ?? 0) + 1;
  const condition = old.revision === undefined ? 'absent' : { revision: old.revision };
  const item = { ...KEY, revision, data: { format: FORMAT, stamp, holder } };
  return (await table.put(item, condition)) ? { revision, stamp, holder } : undefined;
}

function holderFor(duration: number): State['holder'] {
  return { until: Date.now() + duration, machine: thisMachine(), pid: process.pid };
}

/** On the writer's own machine we can see that it has died, and need not wait. */
function isAbandoned({ until, machine, pid }: NonNullable<State['holder']>): boolean {
  if (until < Date.now()) return true;
  return machine !== undefined && machine === thisMachine() && !isRunning(pid);
}

/** Where a process id means the same process. Lambda's sandboxes cannot be told apart. */
function thisMachine(): string | undefined {
  if (process.env.AWS_LAMBDA_FUNCTION_NAME) return undefined;
  try {
    return process.platform === 'linux'
      ? hostname() + readlinkSync('/proc/self/ns/pid')
      : hostname();
  } catch {
    return undefined;
  }
}
