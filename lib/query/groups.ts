import { WayleaveError } from '../errors.ts';
import { describeType, T } from '../formula/types.ts';
import type { Type } from '../formula/types.ts';
import { sortExternally } from '../storage/external-sort.ts';
import type { Execution } from './execution.ts';
import { bindKey, keyOn, pick, SORT_MEMORY } from './picking.ts';
import type { Picking } from './picking.ts';
import { Row } from './row.ts';
import { mistake } from './statement-error.ts';
import { isFailure, KINDS, Sum } from './sum.ts';
import type { Kind, Slot } from './sum.ts';
import type { Term, Total } from './syntax/tree.ts';
import type { Operand, Terms } from './terms/operand.ts';
import { compareKeys, plainType, valueOfKey } from './terms/scalars.ts';

export const isTotal = (term: Term): term is Total =>
  term.kind === 'total' && KINDS.some((kind) => kind === term.name.text.toLowerCase());

interface Member {
  keys: Slot[];
  inputs: Slot[];
}

/** The terms of a query that has totals. Its rows are groups, and each term is a key or a total. */
export class Groups implements Terms {
  readonly execution: Execution;
  readonly #members: Terms;
  readonly #keys: Operand[];
  readonly #totals: { name: string; kind: Kind; of?: Operand }[] = [];

  private constructor(members: Terms, keys: Operand[]) {
    this.execution = members.execution;
    this.#members = members;
    this.#keys = keys;
  }

  static async by(keys: readonly Term[], members: Terms): Promise<Groups> {
    const operands: Operand[] = [];
    for (const key of keys) operands.push(await bindKey(key, members));
    return new Groups(members, operands);
  }

  knows(name: string): boolean {
    return this.#members.knows(name);
  }

  async bind(term: Term): Promise<Operand> {
    if (isTotal(term)) return this.#total(term);
    const { name, type, field } = await this.#members.bind(term);
    const at = this.#keys.findIndex((key) => key.name === name);
    if (at >= 0) return { name, type: plainType(type), field, read: slotReader('keys', at) };
    throw mistake(term, `${name} differs within a group. Put it in GROUP BY, or in a total.`);
  }

  /** A row for each group, in the order of their keys. With no keys there is always one. */
  async *of(rows: Iterable<Row> | AsyncIterable<Row>, where: Picking): AsyncGenerator<Row<Member>> {
    const members = pick(rows, where, (row) => this.#memberOf(row));
    const isOne = this.#keys.length === 0;
    const begin = (keys: Slot[]) => ({ keys, sums: this.#totals.map(({ kind }) => new Sum(kind)) });
    const finish = ({ keys, sums }: ReturnType<typeof begin>) =>
      new Row('', { keys, inputs: sums.map((sum) => sum.result()) });
    let group = isOne ? begin([]) : undefined;
    const inOrder = isOne ? members : sortExternally(members, byKeys, { memory: SORT_MEMORY });
    for await (const member of inOrder) {
      if (!group || byKeys(group, member) !== 0) {
        if (group) yield finish(group);
        group = begin(member.keys);
      }
      for (const [at, sum] of group.sums.entries()) sum.add(member.inputs[at]!);
    }
    if (group) yield finish(group);
  }

  async #total(term: Total): Promise<Operand> {
    const kind = term.name.text.toLowerCase() as Kind;
    if (!term.of && kind !== 'count') throw mistake(term, `${kind.toUpperCase()} needs a field.`);
    const of = term.of && (await bindKey(term.of, this.#members));
    const type: Type = of && kind !== 'count' ? plainType(of.type) : T.number;
    if ((kind === 'sum' || kind === 'avg') && !['number', 'any', 'null'].includes(type.kind)) {
      throw mistake(term.of!, `${kind.toUpperCase()} needs numbers, not ${describeType(type)}.`);
    }
    const name = of ? `${kind}_${of.name}` : kind;
    let at = this.#totals.findIndex((total) => total.name === name);
    if (at < 0) at = this.#totals.push({ name, kind, of }) - 1;
    const field = kind === 'count' ? undefined : of?.field;
    return { name, type, field, read: slotReader('inputs', at) };
  }

  /** A total that lacks one member's value is unknown, and not the total of the rest. */
  async #memberOf(row: Row): Promise<Member> {
    const failure = () => ({ error: `${row.id}: ${row.error}` });
    const slotOf = async (operand?: Operand): Promise<Slot> => {
      const key = operand ? await keyOn(row, operand, operand.name) : true;
      return key === undefined ? failure() : key;
    };
    const member: Member = { keys: [], inputs: [] };
    for (const key of this.#keys) member.keys.push(await slotOf(key));
    for (const { of } of this.#totals) {
      member.inputs.push(row.undecided ? failure() : await slotOf(of));
    }
    // With no total to spoil, it must not pass for a group that is known to exist.
    if (row.undecided && this.#totals.length === 0) member.keys.fill(failure());
    return member;
  }
}

const slotReader = (part: keyof Member, at: number) => (row: Row) => {
  const slot = (row.data as Member)[part][at]!;
  if (isFailure(slot)) throw new WayleaveError(slot.error);
  return valueOfKey(slot);
};

/** The members whose key failed make one group, after the rest. */
function byKeys({ keys: first }: Pick<Member, 'keys'>, { keys: second }: Pick<Member, 'keys'>) {
  for (let at = 0; at < first.length; at++) {
    const [a, b] = [first[at]!, second[at]!];
    const order =
      isFailure(a) || isFailure(b)
        ? Number(isFailure(a)) - Number(isFailure(b))
        : compareKeys(a, b);
    if (order !== 0) return order;
  }
  return 0;
}
