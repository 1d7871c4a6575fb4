// WHERE, ORDER BY, OFFSET and LIMIT, over a stream of rows.
import { suggestion } from '../formula/errors.ts';
import { describeType } from '../formula/types.ts';
import { compareKeys as compareStoreKeys } from '../network/store/items.ts';
import type { Scope } from '../network/store/record-store.ts';
import { sortExternally } from '../storage/external-sort.ts';
import { quote } from '../wording.ts';
import type { Execution } from './execution.ts';
import { Row } from './row.ts';
import type { Source } from './sources/source.ts';
import { mistake } from './statement-error.ts';
import type { Clauses, Term } from './syntax/tree.ts';
import { bindCondition } from './terms/conditions.ts';
import type { Subquery, Test } from './terms/conditions.ts';
import type { Operand, Terms } from './terms/operand.ts';
import { compareKeys, keyOf, plainOf, plainType } from './terms/scalars.ts';
import type { Key } from './terms/scalars.ts';

export interface Picking {
  execution: Execution;
  where?: Test;
  order: { operand: Operand; descending: boolean; nullsFirst: boolean }[];
  offset: number;
  limit: number;
  /** The few children of one row, within its batch. */
  nested?: boolean;
}

type Rows = Iterable<Row> | AsyncIterable<Row>;

export async function bindPicking(
  { where, order = [], offset = 0, limit = Infinity }: Clauses,
  terms: Terms,
  subquery: Subquery,
): Promise<Picking> {
  const test = where && (await bindCondition(where, terms, subquery));
  const picking: Picking = { execution: terms.execution, where: test, order: [], offset, limit };
  for (const { term, ...way } of order) {
    picking.order.push({ operand: await bindKey(term, terms), ...way });
  }
  return picking;
}

/** A term that rows are sorted, grouped or totalled by. */
export async function bindKey(term: Term, terms: Terms): Promise<Operand> {
  const operand = await terms.bind(term);
  const type = plainType(operand.type);
  if (!['list', 'record', 'vector', 'function'].includes(type.kind)) return operand;
  throw mistake(term, `Expected a single value, not ${describeType(type)}.`);
}

export function scopeOf({ scope }: Clauses, usual: Scope = 'live'): Scope {
  if (!scope) return usual;
  const scopes = ['live', 'deleted', 'everything'] as const;
  const found = scopes.find((name) => name === scope.text.toLowerCase());
  if (found) return found;
  const hint = suggestion(scope.text, scopes) || ' Choose live, deleted or everything.';
  throw mistake(scope, `There is no scope ${quote(scope.text)}.${hint}`);
}

/** The rows that may pass the test: looked up where it names them, and else all of them. */
export async function* candidates(source: Source, scope: Scope, test?: Test, after?: string) {
  for (const { field, values } of test?.narrows ?? []) {
    const lookUp = values.length <= MOST_LOOK_UPS && source.index?.(field);
    if (!lookUp) continue;
    const rows = await lookUp([...new Set(values)], scope);
    yield* rows.filter(({ id }) => after === undefined || compareStoreKeys(id, after) > 0);
    return;
  }
  yield* source.scan(scope, after);
}

/**
 * What `finish` makes of each row that is picked. A row that WHERE cannot decide is picked, and
 * marked, so that an error never passes for "no match". Ties keep the order they came in.
 */
export async function* pick<Out>(
  rows: Rows,
  picking: Picking,
  finish: (row: Row) => Promise<Out>,
): AsyncGenerator<Out> {
  const { order, offset, limit, nested } = picking;
  if (limit === 0) return;
  const ifMatching = <Made>(make: (row: Row) => Made | Promise<Made>) =>
    mapRows(rows, picking, async (row) => ((await matches(row, picking)) ? make(row) : undefined));

  if (order.length === 0) {
    if (offset === 0 && limit === Infinity) yield* ifMatching(finish);
    else
      yield* mapRows(
        slice(
          ifMatching((row) => row),
          picking,
        ),
        picking,
        finish,
      );
  } else if (limit === Infinity || nested) {
    const keyed = ifMatching(async (row) => ({
      keys: await keysOf(row, picking),
      item: await finish(row),
    }));
    for await (const { item } of slice(sorted(keyed, picking), picking)) yield item;
  } else {
    // Only the rows that make the cut are finished. They are judged again, to regain their errors.
    const keyed = ifMatching(async (row) => ({
      keys: await keysOf(row, picking),
      item: [row.id, row.data] as const,
    }));
    const kept = async function* () {
      for await (const { item } of slice(sorted(keyed, picking), picking)) yield new Row(...item);
    };
    yield* mapRows(kept(), picking, async (row) => {
      await matches(row, picking);
      await keysOf(row, picking);
      return finish(row);
    });
  }
}

export async function matches(row: Row, { where }: Pick<Picking, 'where'>): Promise<boolean> {
  const passes = !where || (await row.attempt('WHERE', () => where.passes(row)));
  row.undecided = passes === undefined;
  return passes !== false;
}

/** Null, with an error on the row, where it cannot be worked out. */
export const keyOn = (row: Row, operand: Operand, place: string): Promise<Key | undefined> =>
  row.attempt(place, async () => keyOf(await plainOf(await operand.read(row))));

const MOST_LOOK_UPS = 50_000;
/** Up to this many best rows are kept in memory, in place of a sort of them all. */
const MOST_KEPT = 10_000;
/** The rows of a batch share their requests, but those that read LiDAR hold many points each. */
const BATCH = { plain: 256, spatial: 8 };

async function keysOf(row: Row, { order }: Picking): Promise<Key[]> {
  const keys: Key[] = [];
  for (const { operand } of order) keys.push((await keyOn(row, operand, 'ORDER BY')) ?? null);
  return keys;
}

async function* sorted<Item extends { keys: Key[] }>(items: AsyncIterable<Item>, picking: Picking) {
  const { order, offset, limit } = picking;
  const compare = ({ keys: first }: Item, { keys: second }: Item) => {
    for (let at = 0; at < order.length; at++) {
      const [a, b, way] = [first[at] ?? null, second[at] ?? null, order[at]!];
      const difference = compareKeys(a, b);
      const isReversed = a === null || b === null ? !way.nullsFirst : way.descending;
      if (difference !== 0) return isReversed ? -difference : difference;
    }
    return 0;
  };
  const wanted = offset + limit;
  if (wanted > MOST_KEPT) {
    yield* sortExternally(items, compare, { memory: SORT_MEMORY });
    return;
  }
  const best: Item[] = [];
  for await (const item of items) {
    if (best.push(item) > 2 * wanted + 1000) best.sort(compare).length = wanted;
  }
  yield* best.sort(compare);
}

export const SORT_MEMORY = 32 * 1024 * 1024;

async function* slice<Item>(items: AsyncIterable<Item>, { offset, limit }: Picking) {
  let count = 0;
  for await (const item of items) {
    if (++count > offset) yield item;
    if (count >= offset + limit) return;
  }
}

/** Works on a batch at a time, and leaves out the rows that give nothing. */
async function* mapRows<Out>(
  rows: Rows,
  { execution, nested }: Picking,
  work: (row: Row) => Promise<Out | undefined>,
): AsyncGenerator<Out> {
  let batch: Row[] = [];
  // It starts small, since the first row shows whether the formulas need a snapshot.
  let size = 1;
  const flush = async () => {
    if (!nested) execution.nextBatch();
    const settled = await Promise.allSettled(batch.map(work));
    batch = [];
    size = Math.min(4 * size, execution.formulas.usesSnapshot ? BATCH.spatial : BATCH.plain);
    return settled.map((one) => {
      if (one.status === 'rejected') throw one.reason;
      return one.value;
    });
  };
  for await (const row of rows) {
    if (batch.push(row) < size) continue;
    for (const result of await flush()) if (result !== undefined) yield result;
  }
  for (const result of await flush()) if (result !== undefined) yield result;
}
