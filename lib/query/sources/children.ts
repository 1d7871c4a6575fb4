import { suggestion } from '../../formula/errors.ts';
import type { Name } from '../../formula/syntax/ast.ts';
import { describeType, itemOf, leafOf } from '../../formula/types.ts';
import { flatten } from '../../formula/values/value.ts';
import type { Value } from '../../formula/values/value.ts';
import { wireId } from '../../network/records.ts';
import type { Wire } from '../../network/records.ts';
import type { Scope, Stored } from '../../network/store/record-store.ts';
import type { WireValue } from '../../spatial/objects/wire.ts';
import { quote } from '../../wording.ts';
import { named } from '../database.ts';
import type { Execution } from '../execution.ts';
import { Row } from '../row.ts';
import { mistake } from '../statement-error.ts';
import { recordRow } from './records.ts';
import type { RowType } from './source.ts';

/** What the FROM of a subquery names. */
export interface Children {
  source: RowType;
  of(parent: Row, scope: Scope): Promise<Row[]>;
}

export async function childrenNamed(
  execution: Execution,
  parent: RowType,
  name: Name,
): Promise<Children> {
  const { records } = execution.db;
  const link = `${parent.name}.${named(['Spans', 'Wires'], name.text)}`;
  const formula = (text: string) => execution.formulas.compile(text, parent, () => name);
  const stored = async (
    type: string,
    find: (row: Row, scope: Scope) => Promise<(Stored | undefined)[]>,
  ): Promise<Children> => ({
    source: await execution.records(type),
    of: async (row, scope) =>
      (await find(row, scope)).flatMap((child) => (child ? recordRow(child, row) : [])),
  });

  if (link === 'Poles.Spans') return stored('Spans', ({ id }, scope) => records.spansOf(id, scope));
  if (link === 'StrainSections.Spans') {
    const ids = await formula('Spans[].id');
    return stored('Spans', async (row, scope) =>
      records.getMany('Spans', (await ids.evaluate(row)) as string[], scope),
    );
  }
  if (link === 'Spans.Wires') {
    const hung = await formula('Wires');
    return stored('Wires', async (row, scope) => {
      const rows = await records.wiresOf(row.id, scope);
      if (rows.length > 0 || scope === 'deleted') return rows;
      return ((await hung.evaluate(row)) as WireValue[]).map((wire) => asStored(row.id, wire));
    });
  }
  return listItems(execution, parent, name);
}

/** Any other field that is a list of objects or maps, such as a span's Cables. */
async function listItems({ formulas }: Execution, parent: RowType, name: Name): Promise<Children> {
  const known = await formulas.namesOf(parent);
  const field = named(known, name.text);
  if (field === undefined) {
    const hint = suggestion(name.text, known);
    throw mistake(name, `${parent.name} have no children called ${quote(name.text)}.${hint}`);
  }
  const list = await formulas.compile(field, parent, () => name);
  if (!itemOf(list.type) && list.type.kind !== 'any') {
    throw mistake(name, `A subquery needs a list, and ${field} is ${describeType(list.type)}.`);
  }
  type Item = { row: Row; at: number };
  const source: RowType<Item> = {
    name: field,
    fields: [],
    object: {
      type: leafOf(list.type),
      // A value belongs to the stage that made it, so each stage makes the list for itself.
      of: async ({ data }, stage) => itemsOf(await list.on(data.row, stage))[data.at] ?? null,
    },
  };
  return {
    source,
    of: async (row, scope) =>
      (scope === 'deleted' ? [] : itemsOf(await list.evaluate(row))).map(
        (_, at) => new Row(`${row.id}/${at + 1}`, { row, at }, row),
      ),
  };
}

const itemsOf = (list: Value) => flatten([list]).filter((item) => item !== null);

/** A wire that comes from a construction or a fit has no row of its own. */
function asStored(span: string, { wire }: WireValue): Stored<Wire> {
  const { name, conductor, catenary } = wire;
  const { offset1, offset2, z1, z2 } = catenary;
  const id = wireId(span, name);
  return {
    record: { id, span, name, conductor, offset1, offset2, z1, z2, fields: {} },
    revision: 0,
  };
}
