import { findUnit } from '../../formula/units/unit.ts';
import type { Table } from '../../storage/table.ts';
import type { FieldInfo } from '../fields.ts';
import { VISIBILITY } from '../records.ts';
import { readNote, writeNote } from './items.ts';

/** The extra fields that records of a type have had, so that no one scans to learn them. */
export class FieldCatalog {
  readonly #table: Table;
  readonly #note: string;
  readonly #fields: Map<string, FieldInfo>;
  #changed = false;

  private constructor(table: Table, note: string, fields: FieldInfo[]) {
    this.#table = table;
    this.#note = note;
    this.#fields = new Map(fields.map((field) => [field.name.toLowerCase(), field]));
  }

  static async open(table: Table, type: string): Promise<FieldCatalog> {
    const note = `fields/${type}`;
    const known = await readNote<FieldInfo[]>(table, note);
    return new FieldCatalog(table, note, known ?? (type === VISIBILITY ? VISIBILITY_FIELDS : []));
  }

  list(): FieldInfo[] {
    return [...this.#fields.values()];
  }

  /** Notes one value's type. A field that has had another becomes `mixed`. */
  observe(field: FieldInfo): void {
    const known = this.#fields.get(field.name.toLowerCase());
    if (!known) this.declare(field);
    else if (known.type !== 'mixed' && !sameType(known, field)) {
      this.declare({ name: known.name, type: 'mixed' });
    }
  }

  declare(field: FieldInfo): void {
    const key = field.name.toLowerCase();
    this.#changed ||= JSON.stringify(this.#fields.get(key)) !== JSON.stringify(field);
    this.#fields.set(key, field);
  }

  async save(beforeWrite: () => Promise<void>): Promise<void> {
    if (!this.#changed) return;
    this.#changed = false;
    await beforeWrite();
    await writeNote(this.#table, this.#note, this.list());
  }
}

const VISIBILITY_FIELDS: FieldInfo[] = [
  { name: 'label', type: 'text' },
  { name: 'color', type: 'text' },
  { name: 'hidden', type: 'boolean' },
  { name: 'order', type: 'number' },
];

function sameType(a: FieldInfo, b: FieldInfo): boolean {
  const dimensionOf = ({ unit }: FieldInfo) => unit && findUnit(unit)?.dimension;
  return a.type === b.type && (a.unit === b.unit || dimensionOf(a) === dimensionOf(b));
}
