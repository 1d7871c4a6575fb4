import { once } from 'node:events';
import { text as readAll } from 'node:stream/consumers';
import { UsageError } from '../../errors.ts';
import type { Cell } from '../../output/layer.ts';
import { change } from '../../query/change.ts';
import type { Outcome } from '../../query/change.ts';
import { Database } from '../../query/database.ts';
import { select } from '../../query/select.ts';
import type { QueryColumn } from '../../query/select.ts';
import { parseStatement } from '../../query/syntax/parse.ts';
import type { Change } from '../../query/syntax/tree.ts';
import { plural } from '../../wording.ts';
import { FORMATS } from '../query-formats.ts';
import type { Printed } from '../query-formats.ts';
import { tell, warn } from '../terminal.ts';
import { withWorkspace } from '../workspace.ts';
import type { CommonOptions } from '../workspace.ts';

type Format = keyof typeof FORMATS;

interface Options extends CommonOptions {
  format?: Format;
  dryRun?: boolean;
}

const ERRORS_SHOWN = 10;

export async function query(given: string, options: Options): Promise<number> {
  const { json, format = json ? 'json' : 'table', dryRun } = options;
  if (json && format !== 'json') throw new UsageError(`Choose --json or --format ${format}.`);
  const text = given === '-' ? await readAll(process.stdin) : given;
  const statement = parseStatement(text);
  return withWorkspace(options, async (workspace) => {
    const db = await Database.open(workspace);
    try {
      return await (statement.kind === 'select'
        ? printRows(db, text, format)
        : printChanges(db, text, statement, format, dryRun));
    } finally {
      warn(db.warnings);
    }
  });
}

async function printRows(db: Database, text: string, format: Format): Promise<number> {
  const { columns, rows } = await select(db, text);
  const errors = new RowErrors();
  async function* printed(): AsyncGenerator<Printed> {
    for await (const { id, cells, error, failed } of rows) {
      if (failed) errors.add(id, error);
      yield { cells, error: failed && error };
    }
  }
  await write(FORMATS[format](columns, printed()));
  return errors.report();
}

async function printChanges(
  db: Database,
  text: string,
  statement: Change,
  format: Format,
  dryRun?: boolean,
): Promise<number> {
  const { type, counts, outcomes, included } = await change(db, text, { dryRun });
  const errors = new RowErrors();
  const columns: QueryColumn[] = [
    { name: 'id' },
    ...included.map((name) => ({ name })),
    { name: '_status' },
    ...(statement.kind === 'update' ? [changesColumn(format)] : []),
    { name: '_error' },
  ];
  async function* printed(): AsyncGenerator<Printed> {
    for await (const outcome of outcomes) {
      const { id, status, reason = null } = outcome;
      if (reason !== null) errors.add(id, reason);
      const changes = statement.kind === 'update' ? [changesOf(outcome, format)] : [];
      const values = included.map((name) => outcome.included[name] ?? null);
      yield { cells: [id, ...values, status, ...changes, reason] };
    }
  }
  await write(FORMATS[format](columns, printed()));
  const code = errors.report();
  const verb = { update: 'updated', delete: 'deleted', undelete: 'restored' }[statement.kind];
  const parts = [
    `${plural(counts.changed, 'row')} of ${type} ${dryRun ? 'would be ' : ''}${verb}`,
    ...(counts.unchanged > 0 ? [`${counts.unchanged} unchanged`] : []),
    ...(counts.failed > 0 ? [`${counts.failed} refused`] : []),
  ];
  tell(`${parts.join(', ')}.`);
  return code;
}

const changesColumn = (format: Format): QueryColumn => ({
  name: '_changes',
  type: format === 'table' ? 'text' : 'json',
});

function changesOf({ changes }: Outcome, format: Format): Cell {
  if (format !== 'table') return JSON.stringify(changes);
  return changes.map(({ field, from, to }) => `${field}: ${from} -> ${to}`).join(', ');
}

async function write(chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}

class RowErrors {
  readonly #first: string[] = [];
  #count = 0;

  add(id: string, error = ''): void {
    if (this.#count++ < ERRORS_SHOWN) this.#first.push(id ? `${id}: ${error}` : error);
  }

  /** Gives the exit code. */
  report(): number {
    for (const error of this.#first) tell(`error: ${error}`);
    const more = this.#count - this.#first.length;
    if (more > 0) tell(`... and ${plural(more, 'more row')} with an error`);
    return this.#count > 0 ? 1 : 0;
  }
}
