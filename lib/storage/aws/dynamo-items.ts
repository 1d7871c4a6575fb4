// An item's attributes are `pk`, `sk`, `revision` and `data`, which is JSON text: unlike a DynamoDB
// map, that keeps the order of fields, every float and any depth of nesting.
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { checkKey, encodeData } from '../limits.ts';
import type { Condition, Item, Key, KeyRange } from '../table.ts';

export type Attributes = Record<string, AttributeValue>;

export function keyAttributes(key: Key): Attributes {
  checkKey(key);
  return { pk: { S: key.pk }, sk: { S: key.sk } };
}

export function itemAttributes(item: Item): Attributes {
  const attributes: Attributes = { ...keyAttributes(item), data: { S: encodeData(item) } };
  if (item.revision !== undefined) attributes.revision = { N: String(item.revision) };
  return attributes;
}

export function itemOf<Data>({ pk, sk, revision, data }: Attributes): Item<Data> {
  return {
    pk: pk!.S!,
    sk: sk!.S!,
    ...(revision && { revision: Number(revision.N) }),
    data: JSON.parse(data?.S ?? 'null') as Data,
  };
}

/** With a `writeId`, the condition also holds of the item that this very write has stored. */
export function conditionInput(condition: Condition, writeId?: string) {
  const values: Attributes = {
    ...(condition !== 'absent' && { ':revision': { N: String(condition.revision) } }),
    ...(writeId && { ':writeId': { S: writeId } }),
  };
  const test = condition === 'absent' ? 'attribute_not_exists(pk)' : 'revision = :revision';
  return {
    ConditionExpression: writeId ? `${test} OR writeId = :writeId` : test,
    ExpressionAttributeValues: Object.keys(values).length > 0 ? values : undefined,
  };
}

/** Undefined when the range can hold nothing. */
export function rangeInput({ pk, prefix = '', after, descending = false, limit }: KeyRange) {
  // DynamoDB refuses to start outside the prefix, so `after` then means all or nothing.
  const inside = after?.startsWith(prefix);
  if (after !== undefined && !inside) {
    const isAbove = Buffer.compare(Buffer.from(after), Buffer.from(prefix)) > 0;
    if (isAbove !== descending) return undefined;
  }
  return {
    KeyConditionExpression: prefix ? 'pk = :pk AND begins_with(sk, :prefix)' : 'pk = :pk',
    ExpressionAttributeValues: { ':pk': { S: pk }, ...(prefix && { ':prefix': { S: prefix } }) },
    ExclusiveStartKey: inside ? keyAttributes({ pk, sk: after! }) : undefined,
    ScanIndexForward: !descending,
    // One more shows whether another page follows, which DynamoDB does not say at a limit.
    Limit: limit === undefined ? undefined : Math.min(limit + 1, 2 ** 31 - 1),
  };
}
