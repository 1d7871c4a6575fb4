import {
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DeleteItemCommand,
  DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  type ConsumedCapacity,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import { randomUUID } from 'node:crypto';
import { inBatches, mapConcurrently } from '../../concurrency.ts';
import { TransientError } from '../../errors.ts';
import { checkBatchKeys, checkKeyRange, describeKey, keyText } from '../limits.ts';
import { requestCounts } from '../requests.ts';
import type { Condition, Item, Key, KeyRange, Page, Table } from '../table.ts';
import { conditionInput, itemAttributes, itemOf, keyAttributes } from './dynamo-items.ts';
import { rangeInput } from './dynamo-items.ts';
import { backOff, isThrottling, MAX_ATTEMPTS, nameOf, withRetries } from './faults.ts';

/** A DynamoDB table with the text keys `pk` and `sk`. */
export class DynamoTable implements Table {
  readonly #name: string;
  readonly #common: { TableName: string; ReturnConsumedCapacity: 'TOTAL' };
  readonly #client = new DynamoDBClient({
    // We retry, not the SDK: a conditional write must know what became of its earlier attempts.
    maxAttempts: 1,
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 30_000 },
  });

  constructor(name: string) {
    this.#name = name;
    this.#common = { TableName: name, ReturnConsumedCapacity: 'TOTAL' };
  }

  async get<Data>(key: Key): Promise<Item<Data> | undefined> {
    const input = { ...this.#common, Key: keyAttributes(key), ConsistentRead: true };
    const { Item } = await this.#call('read', () => this.#client.send(new GetItemCommand(input)));
    return Item && itemOf(Item);
  }

  async getMany<Data>(keys: readonly Key[]): Promise<(Item<Data> | undefined)[]> {
    // DynamoDB refuses a batch that names a key twice.
    const distinct = new Map(keys.map((key) => [keyText(key), keyAttributes(key)]));
    const found = new Map<string, Item<Data>>();
    await this.#inBatches([...distinct.values()], 100, async (Keys) => {
      const RequestItems = { [this.#name]: { Keys, ConsistentRead: true } };
      const response = await this.#call('read', () =>
        this.#client.send(new BatchGetItemCommand({ RequestItems, ...MEASURED })),
      );
      for (const item of response.Responses?.[this.#name]?.map(itemOf<Data>) ?? []) {
        found.set(keyText(item), item);
      }
      return response.UnprocessedKeys?.[this.#name]?.Keys;
    });
    return keys.map((key) => found.get(keyText(key)));
  }

  async put<Data>(item: Item<Data>, condition?: Condition): Promise<boolean> {
    const Item = itemAttributes(item);
    // A retry finds its own id in the item if the first attempt got through unanswered.
    if (condition) Item.writeId = { S: randomUUID() };
    const test = condition && conditionInput(condition, Item.writeId?.S);
    const outcome = await this.#writeIf(() =>
      this.#client.send(new PutItemCommand({ ...this.#common, Item, ...test })),
    );
    if (outcome === 'unknown') throw unknownOutcome(item);
    return outcome === 'done';
  }

  async delete(key: Key, condition?: Condition): Promise<boolean> {
    const test = condition && conditionInput(condition);
    const input = { ...this.#common, Key: keyAttributes(key), ...test };
    const outcome = await this.#writeIf(() => this.#client.send(new DeleteItemCommand(input)));
    if (outcome === 'unknown' && (await this.get(key))) throw unknownOutcome(key);
    return outcome !== 'refused';
  }

  async write(batch: { put?: readonly Item[]; delete?: readonly Key[] }): Promise<void> {
    const { put = [], delete: gone = [] } = batch;
    checkBatchKeys([...put, ...gone]);
    const requests: WriteRequest[] = [
      ...put.map((item) => ({ PutRequest: { Item: itemAttributes(item) } })),
      ...gone.map((key) => ({ DeleteRequest: { Key: keyAttributes(key) } })),
    ];
    // A request may have 16 MB, and escaping can double the size of its items.
    const isHeavy = requests.some(
      ({ PutRequest }) => (PutRequest?.Item?.data?.S?.length ?? 0) > 128_000,
    );
    await this.#inBatches(requests, isHeavy ? 16 : 25, async (some) => {
      const input = { RequestItems: { [this.#name]: some }, ...MEASURED };
      const response = await this.#call('write', () =>
        this.#client.send(new BatchWriteItemCommand(input)),
      );
      return response.UnprocessedItems?.[this.#name];
    });
  }

  async query<Data>(range: KeyRange): Promise<Page<Data>> {
    checkKeyRange(range);
    const bounds = rangeInput(range);
    if (!bounds) return { items: [] };
    const { Items = [], LastEvaluatedKey } = await this.#call('read', () =>
      this.#client.send(new QueryCommand({ ...this.#common, ...bounds, ConsistentRead: true })),
    );
    const items = Items.slice(0, range.limit).map(itemOf<Data>);
    const next = items.length < Items.length ? items.at(-1)!.sk : LastEvaluatedKey?.sk?.S;
    return next === undefined ? { items } : { items, next };
  }

  close(): Promise<void> {
    return Promise.resolve(this.#client.destroy());
  }

  async #call<Response extends Measured>(
    kind: 'read' | 'write',
    send: () => Promise<Response>,
  ): Promise<Response> {
    const response = await withRetries(`${kind} table ${this.#name}`, send);
    for (const used of [response.ConsumedCapacity ?? []].flat()) {
      requestCounts[kind === 'read' ? 'tableRead' : 'tableWrite'] += used.CapacityUnits ?? 0;
    }
    return response;
  }

  async #writeIf(send: () => Promise<Measured>): Promise<Outcome> {
    let outcome: Outcome = 'done';
    let mayHaveLanded = false;
    await this.#call('write', () =>
      send().catch((error: unknown) => {
        if (nameOf(error) === 'ConditionalCheckFailedException') {
          outcome = mayHaveLanded ? 'unknown' : 'refused';
          return { ConsumedCapacity: { CapacityUnits: 1 } };
        }
        mayHaveLanded ||= !isThrottling(error);
        throw error;
      }),
    );
    return outcome;
  }

  /** `send` gives back what DynamoDB left undone, which is sent again. */
  async #inBatches<Request>(
    requests: Request[],
    size: number,
    send: (batch: Request[]) => Promise<Request[] | undefined>,
  ): Promise<void> {
    await mapConcurrently([...inBatches(requests, size)], BATCHES_AT_ONCE, async (batch) => {
      for (let stalls = 0; ;) {
        const left = (await send(batch)) ?? [];
        if (left.length === 0) return;
        stalls = left.length < batch.length ? 0 : stalls + 1;
        if (stalls === MAX_ATTEMPTS) {
          throw new TransientError(`Table ${this.#name} keeps leaving a batch unprocessed.`);
        }
        await backOff(stalls + 1);
        batch = left;
      }
    });
  }
}

const BATCHES_AT_ONCE = 8;
const MEASURED = { ReturnConsumedCapacity: 'TOTAL' } as const;

type Outcome = 'done' | 'refused' | 'unknown';

interface Measured {
  ConsumedCapacity?: ConsumedCapacity | ConsumedCapacity[];
}

/** To answer false here could make the caller apply its change a second time. */
function unknownOutcome(key: Key): TransientError {
  return new TransientError(
    `Cannot tell whether ${describeKey(key)} was written: the answer was lost, ` +
      'and another writer has changed the item.',
  );
}
