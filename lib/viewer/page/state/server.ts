import { signal } from '@preact/signals';
import type { ReadonlySignal, Signal } from '@preact/signals';
import { messageOf } from '../../../errors.ts';

export interface Loaded<Data> {
  data?: Data;
  error?: string;
}

type Query = Record<string, string | number | undefined>;

/** How many things the page is waiting for. */
export const waiting = signal(0);

export function pathOf(route: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  return `/api/${route}?${new URLSearchParams(given.map(([key, value]) => [key, `${value}`]))}`;
}

export async function call(path: string, method = 'GET', body?: unknown): Promise<Response> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(path, { method, headers, body: JSON.stringify(body) }).catch(() => {
    throw new Error('The viewer has stopped. Start it again with wayleave view.');
  });
  if (response.ok) return response;
  throw new Error(((await response.json()) as { error: string }).error);
}

export const callJson = async <Data>(...request: Parameters<typeof call>): Promise<Data> =>
  (await (await call(...request)).json()) as Data;

export async function whileWaiting<Out>(work: () => Promise<Out>): Promise<Out> {
  waiting.value = waiting.peek() + 1;
  try {
    return await work();
  } finally {
    waiting.value = waiting.peek() - 1;
  }
}

/**
 * The answer to a request, which is made once something watches it. A run never changes, so
 * answers are kept. A failed request is made again when it is next watched.
 */
export function load<Data>(
  route: string,
  query: Query,
  body?: object,
): ReadonlySignal<Loaded<Data>> {
  const path = pathOf(route, query);
  const key = path + JSON.stringify(body ?? '');
  const entry = entries.get(key) ?? newEntry(path, body, route === 'drawing');
  entries.delete(key);
  entries.set(key, entry);
  return entry.answer as Signal<Loaded<Data>>;
}

interface Entry {
  answer: Signal<Loaded<unknown>>;
  path: string;
  body: object | undefined;
  /** There can be hundreds of these, and nothing else should wait for them. */
  isMinor: boolean;
  isWatched: boolean;
  isAsked: boolean;
  characters: number;
}

const CHARACTERS_KEPT = 150e6;
const ANSWERS_KEPT = 2000;
const MINOR_AT_ONCE = 2;

const entries = new Map<string, Entry>();
const queue = new Set<Entry>();
let minorUnderWay = 0;

function newEntry(path: string, body: object | undefined, isMinor: boolean): Entry {
  const answer = signal(
    {},
    {
      watched() {
        entry.isWatched = true;
        if (!entry.isAsked) queue.add(entry);
        queueMicrotask(askNext);
      },
      unwatched() {
        entry.isWatched = false;
        queue.delete(entry);
      },
    },
  );
  const entry: Entry = {
    ...{ answer, path, body, isMinor },
    ...{ isWatched: false, isAsked: false, characters: 0 },
  };
  return entry;
}

function askNext(): void {
  for (const entry of queue) {
    if (entry.isMinor && minorUnderWay >= MINOR_AT_ONCE) continue;
    queue.delete(entry);
    void whileWaiting(() => ask(entry));
  }
}

async function ask(entry: Entry): Promise<void> {
  entry.isAsked = true;
  minorUnderWay += Number(entry.isMinor);
  let answer: Loaded<unknown>;
  try {
    const text = await (await call(entry.path, entry.body ? 'POST' : 'GET', entry.body)).text();
    entry.characters = text.length;
    answer = { data: JSON.parse(text) };
  } catch (error) {
    entry.isAsked = false;
    answer = { error: messageOf(error) };
  }
  minorUnderWay -= Number(entry.isMinor);
  entry.answer.value = answer;
  forgetOldest();
  askNext();
}

function forgetOldest(): void {
  let total = [...entries.values()].reduce((sum, { characters }) => sum + characters, 0);
  for (const [key, { isWatched, characters }] of entries) {
    if (total <= CHARACTERS_KEPT && entries.size <= ANSWERS_KEPT) return;
    if (isWatched) continue;
    entries.delete(key);
    total -= characters;
  }
}
