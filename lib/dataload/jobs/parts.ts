import { WayleaveError } from '../../errors.ts';
import type { Cell } from '../../output/layer.ts';
import { findStored, putStored } from '../../pipeline/stored.ts';
import { deleteUnder } from '../../storage/blobs.ts';
import type { Blobs } from '../../storage/blobs.ts';
import type { Job, StepState } from './job.ts';

export type ResultRows = Record<'succeeded' | 'failed', Cell[][]>;

const ROWS_IN_PART = 4000;
const CHARACTERS_IN_PART = 2_000_000;

/** A step's blobs: the work that it puts aside, and its results in numbered parts. */
export class Parts {
  readonly #blobs: Blobs;
  readonly #prefix: string;

  constructor(blobs: Blobs, job: Job, { mark }: StepState) {
    this.#blobs = blobs;
    this.#prefix = `${prefixOf(job)}${mark}/`;
  }

  putWork(name: string, content: unknown): Promise<void> {
    return putStored(this.#blobs, `${this.#prefix}work/${name}.json`, { content });
  }

  async findWork<Content>(name: string): Promise<Content | undefined> {
    const key = `${this.#prefix}work/${name}.json`;
    return (await findStored<{ content: Content }>(this.#blobs, key))?.content;
  }

  async getWork<Content>(name: string): Promise<Content> {
    return (await this.findWork<Content>(name)) ?? this.#missing(`work/${name}.json`);
  }

  /** What `make` gave the first time, so that a resumed step goes on as it began. */
  async keptWork<Content>(name: string, make: () => Promise<Content>): Promise<Content> {
    const kept = await this.findWork<Content>(name);
    if (kept !== undefined) return kept;
    const content = await make();
    await this.putWork(name, content);
    return content;
  }

  clearWork(): Promise<void> {
    return deleteUnder(this.#blobs, `${this.#prefix}work/`);
  }

  putResults(part: number, rows: ResultRows): Promise<void> {
    return putStored(this.#blobs, `${this.#prefix}results/${part}.json`, rows);
  }

  /** The rows of the first `parts` parts, a part at a time. */
  async *results(which: keyof ResultRows, parts: number): AsyncGenerator<Cell[][]> {
    for (let part = 0; part < parts; part++) {
      const name = `results/${part}.json`;
      const rows = await findStored<ResultRows>(this.#blobs, this.#prefix + name);
      yield (rows ?? this.#missing(name))[which];
    }
  }

  #missing(name: string): never {
    const place = this.#blobs.locate(this.#prefix + name);
    throw new WayleaveError(`${place} is missing. Start a new job with --restart.`);
  }
}

export const clearParts = (blobs: Blobs, job: Job): Promise<void> =>
  deleteUnder(blobs, prefixOf(job));

/** Batches that are worth a blob each, and small enough to hold. */
export async function* inParts<Row extends { cells: readonly Cell[] }>(
  rows: AsyncIterable<Row> | Iterable<Row>,
  rowsInPart = ROWS_IN_PART,
): AsyncGenerator<Row[]> {
  let [part, characters]: [Row[], number] = [[], 0];
  for await (const row of rows) {
    for (const cell of row.cells) characters += typeof cell === 'string' ? cell.length + 3 : 8;
    if (part.push(row) < rowsInPart && characters < CHARACTERS_IN_PART) continue;
    yield part;
    [part, characters] = [[], 0];
  }
  if (part.length > 0) yield part;
}

const prefixOf = ({ series, id }: Job) => `dataloads/jobs/${series}/${id}/`;
