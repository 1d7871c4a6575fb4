import { deserialize, serialize } from 'node:v8';
import { Spool } from './spool.ts';

type Source<Item> = Iterable<Item> | AsyncIterable<Item>;
type Compare<Item> = (a: Item, b: Item) => number;

/**
 * A stable sort that holds about `memory` bytes of items, and keeps the rest in a temporary file.
 * Items must be plain data, as for `structuredClone`.
 */
export async function* sortExternally<Item>(
  items: Source<Item>,
  compare: Compare<Item>,
  { memory = 64 * 1024 * 1024 } = {},
): AsyncGenerator<Item> {
  const spool = new Spool(Math.min(memory, 1024 * 1024));
  try {
    const runs: Iterable<Item>[] = [];
    let held: Item[] = [];
    let bytes = 0;
    for await (const item of items) {
      held.push(item);
      bytes += roughSize(item);
      if (bytes < memory) continue;
      runs.push(spill(held.sort(compare), spool));
      [held, bytes] = [[], 0];
    }
    held.sort(compare);
    yield* runs.length === 0 ? held : mergeSorted([...runs, held], compare);
  } finally {
    spool.close();
  }
}

/** Merges sources that are each in order. Of equal items, an earlier source's come first. */
export async function* mergeSorted<Item>(
  sources: readonly Source<Item>[],
  compare: Compare<Item>,
): AsyncGenerator<Item> {
  const iterators = sources.map((source) =>
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator](),
  );
  const order = (a: Head<Item>, b: Head<Item>) => compare(a.item, b.item) || a.source - b.source;
  try {
    const heap: Head<Item>[] = [];
    for (const [source, iterator] of iterators.entries()) {
      const first = await iterator.next();
      if (!first.done) heap.push({ item: first.value, source });
    }
    heap.sort(order);
    while (heap.length > 0) {
      const least = heap[0]!;
      yield least.item;
      const next = await iterators[least.source]!.next();
      if (next.done) {
        heap[0] = heap.at(-1)!;
        heap.pop();
      } else {
        least.item = next.value;
      }
      siftDown(heap, order);
    }
  } finally {
    for (const iterator of iterators) await iterator.return?.();
  }
}

interface Head<Item> {
  item: Item;
  source: number;
}

/** The merge holds one block of each run. */
const BLOCK_BYTES = 256 * 1024;

function spill<Item>(sorted: Item[], spool: Spool): Iterable<Item> {
  const edges = [spool.size];
  let [first, bytes] = [0, 0];
  for (let index = 0; index < sorted.length; index++) {
    bytes += roughSize(sorted[index]);
    if (bytes < BLOCK_BYTES && index < sorted.length - 1) continue;
    spool.append(serialize(sorted.slice(first, index + 1)));
    edges.push(spool.size);
    [first, bytes] = [index + 1, 0];
  }
  return readBlocks(spool, edges);
}

function* readBlocks<Item>(spool: Spool, edges: number[]): Generator<Item> {
  for (let block = 1; block < edges.length; block++) {
    yield* deserialize(spool.read(edges[block - 1]!, edges[block]!)) as Item[];
  }
}

/** About what a value takes on the heap. */
function roughSize(value: unknown): number {
  if (typeof value === 'string') return 24 + 2 * value.length;
  if (typeof value !== 'object' || value === null) return 16;
  if (ArrayBuffer.isView(value)) return 128 + value.byteLength;
  let size = 56;
  const parts = Symbol.iterator in value ? (value as Iterable<unknown>) : Object.values(value);
  for (const part of parts) size += roughSize(part);
  return size;
}

function siftDown<Entry>(heap: Entry[], order: Compare<Entry>): void {
  for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && order(heap[child + 1]!, heap[child]!) < 0) child++;
    const parent = heap[at]!;
    if (order(parent, heap[child]!) <= 0) return;
    heap[at] = heap[child]!;
    heap[child] = parent;
  }
}
