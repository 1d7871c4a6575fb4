import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RecordStore, Stored } from '../../network/store/record-store.ts';

type Found = Map<string, Stored | undefined>;

/** Reads the parents that a batch of rows asks for in one request, deleted or not. */
export class RecordLoader {
  readonly records: RecordStore;
  readonly #known = new Map<string, Promise<Found>>();
  readonly #gathering = new Map<string, { ids: string[]; found: Promise<Found> }>();

  constructor(records: RecordStore) {
    this.records = records;
  }

  async get(type: string, id: string): Promise<Stored | undefined> {
    const key = `${type}:${id}`;
    if (!this.#known.has(key)) {
      const request = this.#gathering.get(type) ?? this.#begin(type);
      request.ids.push(id);
      this.#known.set(key, request.found);
    }
    return (await this.#known.get(key)!).get(id);
  }

  forget(): void {
    this.#known.clear();
  }

  #begin(type: string) {
    const ids: string[] = [];
    const found = nextTurn().then(async (): Promise<Found> => {
      this.#gathering.delete(type);
      const stored = await this.records.getMany(type, ids, 'everything');
      return new Map(ids.map((id, at) => [id, stored[at]]));
    });
    this.#gathering.set(type, { ids, found });
    return { ids, found };
  }
}
