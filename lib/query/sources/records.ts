import { mapConcurrently } from '../../concurrency.ts';
import { WayleaveError } from '../../errors.ts';
import { T } from '../../formula/types.ts';
import { coordinate, quantity } from '../../formula/units/quantity.ts';
import { Timestamp } from '../../formula/values/timestamp.ts';
import type { Value } from '../../formula/values/value.ts';
import { builtInsOf } from '../../network/built-in-fields.ts';
import { ownValues, storedValue } from '../../network/fields.ts';
import type { FieldInfo } from '../../network/fields.ts';
import { isNetworkType } from '../../network/records.ts';
import type { DataRecord, NetworkType, Wire } from '../../network/records.ts';
import { compareKeys, createdAt } from '../../network/store/items.ts';
import type { RecordStore, Scope, Stored } from '../../network/store/record-store.ts';
import { toFormulaValue } from '../../network/values.ts';
import { FIELD_OWNERS } from '../../spatial/objects/model.ts';
import type { WireValue } from '../../spatial/objects/wire.ts';
import { quote } from '../../wording.ts';
import type { Stage } from '../formulas/stage.ts';
import { Row } from '../row.ts';
import type { Field, Source } from './source.ts';

/** Poles, spans, wires or a table, straight from the store. */
export async function recordSource(records: RecordStore, type: string): Promise<Source<Stored>> {
  return {
    name: type,
    fields: [...(await records.fields(type)).map((info) => fieldOf(type, info)), ...HISTORY],
    object: isNetworkType(type)
      ? { type: FIELD_OWNERS[type], of: (row, stage) => objectOf(type, row.data.record, stage) }
      : undefined,
    async *scan(scope, after) {
      for await (const stored of records.scan(type, scope, after)) yield recordRow(stored);
    },
    index(field) {
      const find = finderOf(records, type, field);
      if (!find) return undefined;
      return async (values, scope) =>
        (await find(values, scope))
          .sort((a, b) => compareKeys(a.record.id, b.record.id))
          .map((stored) => recordRow(stored));
    },
  };
}

export const recordRow = (stored: Stored, owner?: Row): Row<Stored> =>
  new Row(stored.record.id, stored, owner);

const PARENTS = new Map([
  ['Spans.pole1', 'Poles'],
  ['Spans.pole2', 'Poles'],
  ['Wires.span', 'Spans'],
]);

const HISTORY: Field<Stored>[] = [
  {
    name: 'CreatedDate',
    type: T.timestamp,
    unlisted: true,
    read: ({ data }) => (data.revision ? new Timestamp(createdAt(data)) : null),
  },
  {
    name: 'LastModifiedDate',
    type: T.timestamp,
    unlisted: true,
    read: ({ data }) => (data.revision ? new Timestamp(data.modified ?? createdAt(data)) : null),
  },
  { name: 'IsDeleted', type: T.boolean, unlisted: true, read: ({ data }) => data.deleted === true },
];

function fieldOf(type: string, stored: FieldInfo): Field<Stored> {
  const { name, unit } = stored;
  const field = { name, stored, parent: PARENTS.get(`${type}.${name}`) };
  const measure = builtInsOf(type).find((one) => one.name === name)?.measure;
  const readAs =
    (make: (amount: number) => Value) =>
    ({ data }: Row<Stored>) => {
      const amount = ownValues(data.record)[name];
      return typeof amount === 'number' ? make(amount) : null;
    };
  if (measure === 'coordinate' || measure === 'elevation') {
    return { ...field, type: T.coordinate, read: readAs(coordinate) };
  }
  if (measure === 'voltage') {
    const read = readAs((volts) => quantity(volts / 1000, 'kV'));
    return { ...field, type: T.quantity('V'), read };
  }
  const measured = unit === undefined ? T.any : T.quantity(unit);
  return {
    ...field,
    type: stored.type === 'quantity' || stored.type === 'mixed' ? measured : T[stored.type],
    read: ({ data }) => toFormulaValue(storedValue(type, data.record, name)),
  };
}

function finderOf(records: RecordStore, type: string, field: string) {
  if (field === 'id') {
    return async (ids: string[], scope: Scope) =>
      (await records.getMany(type, ids, scope)).filter((stored) => stored !== undefined);
  }
  if (!PARENTS.has(`${type}.${field}`)) return undefined;
  const childrenOf = async (id: string, scope: Scope): Promise<Stored[]> => {
    const found = await (type === 'Wires'
      ? records.wiresOf(id, scope)
      : records.spansOf(id, scope));
    return found.filter(({ record }) => ownValues(record)[field] === id);
  };
  return async (ids: string[], scope: Scope) =>
    (await mapConcurrently(ids, 32, (id) => childrenOf(id, scope))).flat();
}

async function objectOf(type: NetworkType, record: DataRecord, stage: Stage): Promise<Value> {
  if (type !== 'Wires') return stage.objectOf(type, record.id, record);
  const { id, span } = record as Wire;
  const wires = await stage.session.field(await stage.objectOf('Spans', span), 'Wires');
  const found = (wires as readonly WireValue[]).find((wire) => wire.key() === id);
  if (!found) throw new WayleaveError(`Wire ${quote(id)} does not hang on its span.`);
  stage.confirm(found.wire.row, record);
  return found;
}
