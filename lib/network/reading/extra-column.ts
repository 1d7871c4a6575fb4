import { findUnit } from '../../formula/units/unit.ts';
import { quote } from '../../wording.ts';
import type { FieldInfo } from '../fields.ts';
import type { StoredValue } from '../records.ts';
import type { ColumnType } from '../settings.ts';
import { describeAmbiguity, meansEmpty, readNumber } from '../tables/numbers.ts';
import type { NumberStyle, WrittenNumber } from '../tables/numbers.ts';
import type { Cell } from '../tables/table.ts';
import type { Findings } from './findings.ts';
import type { Column } from './headers.ts';

/**
 * A column that is not built in. One pass over its cells settles a type for them all, so that in
 * a column with `007`, `12` is text too.
 */
export class ExtraColumn {
  readonly column: Column;
  readonly #style: NumberStyle;
  readonly #stated: ColumnType | undefined;
  /** For each kind of cell: how many, and the first few. A quantity's kind is its dimension. */
  readonly #kinds = new Map<string, { count: number; cells: [row: number, cell: Cell][] }>();
  readonly #ambiguous: [row: number, message: string][] = [];
  #firstUnit: string | undefined;
  #type: ColumnType = 'text';

  constructor(column: Column, style: NumberStyle, stated: ColumnType | undefined) {
    this.column = column;
    this.#style = style;
    this.#stated = stated ?? (!column.unit && namesCode(column.name) ? 'text' : undefined);
  }

  get info(): FieldInfo {
    const { name, unit = this.#firstUnit } = this.column;
    return this.#type === 'quantity'
      ? { name, type: 'quantity', unit }
      : { name, type: this.#type };
  }

  observe(cell: Cell, row: number): void {
    if (cell === null || this.#stated === 'text') return;
    if (typeof cell === 'string' && meansEmpty(cell)) return;
    const kind = this.#kindOf(cell, row);
    const seen = this.#kinds.get(kind) ?? { count: 0, cells: [] };
    if (seen.count++ === 0) this.#kinds.set(kind, seen);
    if (seen.cells.length < CELLS_KEPT) seen.cells.push([row, cell]);
  }

  /** Chooses the type, once every cell has been observed. */
  settle(file: string, findings: Findings): void {
    const { header, name, unit } = this.column;
    const [commonest, ...others] = [...this.#kinds].sort(([, a], [, b]) => b.count - a.count);
    const usual = commonest ? typeOfKind(commonest[0]) : unit ? 'quantity' : 'text';
    const stated = this.#stated === 'number' && unit ? 'quantity' : this.#stated;
    this.#type = stated ?? (others.length > 0 ? 'text' : usual);
    if (this.#type === 'text') {
      const [row, cell] = others[0]?.[1].cells[0] ?? [];
      if (row === undefined || usual === 'text' || this.#kinds.has('code')) return;
      const advice = `Correct it, or set "types: { ${name}: text }".`;
      findings.warn(file, row, `${quote(cell!)} makes all of ${quote(header)} text. ${advice}`);
      return;
    }
    const fitting = [...this.#kinds].find(([kind]) => typeOfKind(kind) === this.#type)?.[0];
    for (const [kind, { cells }] of this.#kinds) {
      for (const [row, cell] of kind === fitting ? [] : cells) {
        findings.add(file, row, `${header}: ${quote(cell)} is not ${EXPECTED[this.#type]}.`);
      }
    }
    for (const [row, message] of this.#ambiguous) findings.add(file, row, message);
  }

  /** One cell, whatever the others hold: as the stated type, or else as what it looks like. */
  readAlone(cell: Cell): StoredValue | undefined | { fault: string } {
    if (cell === null || this.#stated === 'text') return this.valueOf(cell, 'text');
    if (typeof cell === 'string' && meansEmpty(cell)) return undefined;
    this.#ambiguous.length = 0;
    const found = typeOfKind(this.#kindOf(cell, 0));
    const stated = this.#stated === 'number' && this.column.unit ? 'quantity' : this.#stated;
    if (this.#ambiguous.length > 0) return { fault: describeAmbiguity(this.#numberOf(cell)!) };
    if (stated && stated !== found) return { fault: `is not ${EXPECTED[stated]}.` };
    return this.valueOf(cell, found);
  }

  valueOf(cell: Cell, type = this.#type): StoredValue | undefined {
    if (cell === null) return undefined;
    if (type === 'text') return String(cell);
    if (typeof cell === 'string' && meansEmpty(cell)) return undefined;
    if (type === 'boolean') return this.#truthOf(cell);
    const { values = [NaN], suffix } = this.#numberOf(cell) ?? {};
    const unit = suffix || this.column.unit;
    return unit ? { value: values[0]!, unit } : values[0];
  }

  #kindOf(cell: Cell, row: number): string {
    if (this.#truthOf(cell) !== undefined) return 'boolean';
    if (!this.#stated && !this.column.unit && looksLikeCode(cell)) return 'code';
    const number = this.#numberOf(cell);
    const otherMark = number?.mark !== undefined && number.mark !== this.#style.decimal;
    if (!number || !Number.isFinite(number.values[0])) return 'text';
    if (otherMark && !this.#stated && this.#style.certain) return 'text';
    if (number.values.length > 1 && this.#ambiguous.length < CELLS_KEPT) {
      this.#ambiguous.push([
        row,
        `${this.column.header}: ${quote(cell)} ${describeAmbiguity(number)}`,
      ]);
    }
    const written = number.suffix || this.column.unit;
    if (!written) return 'number';
    const unit = findUnit(written);
    if (!unit?.dimension.symbol) return 'text';
    this.#firstUnit ??= written;
    return `quantity ${unit.dimension.symbol}`;
  }

  #numberOf(cell: Cell): WrittenNumber | undefined {
    if (typeof cell === 'number') return { values: [cell], suffix: '' };
    return readNumber(String(cell), this.#style);
  }

  #truthOf(cell: Cell): boolean | undefined {
    if (typeof cell === 'boolean') return cell;
    const [yes, no] = this.#stated === 'boolean' ? LOOSE_TRUTHS : TRUTHS;
    const text = String(cell);
    return yes.test(text) ? true : no.test(text) ? false : undefined;
  }
}

const CELLS_KEPT = 200;

/** As spreadsheets write them in the commonest European languages. */
const TRUTHS = [
  /^(true|wahr|vrai|waar|verdadero|vero)$/i,
  /^(false|falsch|faux|onwaar|falso)$/i,
] as const;
const LOOSE_TRUTHS = [/^(true|t|yes|y|1)$/i, /^(false|f|no|n|0)$/i] as const;

const EXPECTED = {
  number: 'a plain number',
  quantity: "a number with a unit like the others'",
  boolean: 'true or false',
};

const typeOfKind = (kind: string) => (kind === 'code' ? 'text' : kind.split(' ')[0]) as ColumnType;

function namesCode(name: string): boolean {
  const last = name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .split('_')
    .at(-1)!;
  return /^(id|code|ref|no|nr|name|zip|postcode|phone|serial|(object|global|f|gu|uu)id)$/i.test(
    last,
  );
}

/** `007`, `+31 20`, `12E3`, `3C`, or more digits than a number keeps. */
function looksLikeCode(cell: Cell): boolean {
  return (
    typeof cell === 'string' && /^(0\d|\+\d[\d ]{7}|\d{16}|\d+E\d+$|\d+[A-Z]$(?<![VWN]))/.test(cell)
  );
}
