import Flatbush from 'flatbush';
import { mapConcurrently } from '../../concurrency.ts';
import { meetInPlan, unionInPlan } from '../../geometry/boxes.ts';
import type { Box2, Vec2 } from '../../geometry/space.ts';
import type { Blobs, ByteRange } from '../../storage/blobs.ts';
import { encodeStored, getStored } from '../stored.ts';

// A snapshot of things that have a place, in one blob: a page for each square of a fixed grid,
// then a directory of the pages. A worker range-reads the few pages round its cell.

export interface Placed {
  /** Ids need only differ within a type. */
  type?: string;
  id: string;
  box: Box2;
}

export interface PagedMapAddress {
  key: string;
  directory: ByteRange;
}

export type Page<Entry> = [name: string, entries: Entry[]];

type Corners = [minX: number, minY: number, maxX: number, maxY: number];
type Directory = { pages: [name: string, start: number, end: number, ...box: Corners][] };

const PAGE_SIZE = 2000;
const PAGES_KEPT = 64;

export const pageAt = ({ x, y }: Vec2): string =>
  `${Math.floor(x / PAGE_SIZE)}_${Math.floor(y / PAGE_SIZE)}`;

export async function writePagedMap<Entry extends Placed>(
  blobs: Blobs,
  key: string,
  pages: AsyncIterable<Page<Entry>> | Iterable<Page<Entry>>,
): Promise<PagedMapAddress> {
  const directory: Directory = { pages: [] };
  const range = { start: 0, end: 0 };
  const advance = (bytes: Buffer) => {
    [range.start, range.end] = [range.end, range.end + bytes.length];
    return bytes;
  };
  async function* content() {
    for await (const [name, entries] of pages) {
      yield advance(encodeStored({ entries }));
      const { minX, minY, maxX, maxY } = entries.map(({ box }) => box).reduce(unionInPlan);
      directory.pages.push([name, range.start, range.end, minX, minY, maxX, maxY]);
    }
    yield advance(encodeStored(directory));
  }
  await blobs.put(key, content());
  return { key, directory: range };
}

export class PagedMap<Entry extends Placed> {
  readonly #blobs: Blobs;
  readonly #address: PagedMapAddress;
  readonly #pages = new Map<string, Promise<Map<string, Entry>>>();
  #directory?: Promise<{
    names: string[];
    areas: Box2[];
    ranges: Map<string, ByteRange>;
    index?: Flatbush;
  }>;

  constructor(blobs: Blobs, address: PagedMapAddress) {
    this.#blobs = blobs;
    this.#address = address;
  }

  async get(page: string, entry: Pick<Placed, 'type' | 'id'>): Promise<Entry | undefined> {
    return (await this.#page(page)).get(keyOf(entry));
  }

  async meeting(box: Box2): Promise<Entry[]> {
    const { names, index } = await this.#open();
    const found = index?.search(box.minX, box.minY, box.maxX, box.maxY) ?? [];
    const pages = await mapConcurrently(found, 16, (at) => this.#page(names[at]!));
    return pages.flatMap((page) => [...page.values()].filter((one) => meetInPlan(one.box, box)));
  }

  /** The box round each page's entries. */
  async areas(): Promise<Box2[]> {
    return (await this.#open()).areas;
  }

  /** Every entry, a page at a time. */
  async *pages(): AsyncGenerator<Entry[]> {
    const { names } = await this.#open();
    for (let at = 0; at < names.length; at += 16) {
      const pages = await mapConcurrently(names.slice(at, at + 16), 16, (name) => this.#page(name));
      for (const page of pages) yield [...page.values()];
    }
  }

  #open() {
    this.#directory ??= this.#readDirectory().catch((error: unknown) => {
      this.#directory = undefined;
      throw error;
    });
    return this.#directory;
  }

  async #readDirectory() {
    const { key, directory } = this.#address;
    const { pages } = await getStored<Directory>(this.#blobs, key, directory);
    const index = pages.length > 0 ? new Flatbush(pages.length) : undefined;
    const areas = pages.map(([, , , minX, minY, maxX, maxY]) => ({ minX, minY, maxX, maxY }));
    for (const { minX, minY, maxX, maxY } of areas) index?.add(minX, minY, maxX, maxY);
    index?.finish();
    const ranges = new Map(pages.map(([name, start, end]) => [name, { start, end }]));
    return { names: [...ranges.keys()], areas, ranges, index };
  }

  #page(name: string): Promise<Map<string, Entry>> {
    const page =
      this.#pages.get(name) ??
      this.#readPage(name).catch((error: unknown) => {
        this.#pages.delete(name);
        throw error;
      });
    this.#pages.delete(name);
    this.#pages.set(name, page);
    if (this.#pages.size > PAGES_KEPT) this.#pages.delete(this.#pages.keys().next().value!);
    return page;
  }

  async #readPage(name: string): Promise<Map<string, Entry>> {
    const range = (await this.#open()).ranges.get(name);
    if (!range) return new Map();
    const page = await getStored<{ entries: Entry[] }>(this.#blobs, this.#address.key, range);
    return new Map(page.entries.map((entry) => [keyOf(entry), entry]));
  }
}

const keyOf = ({ type = '', id }: Pick<Placed, 'type' | 'id'>) => `${type}:${id}`;
