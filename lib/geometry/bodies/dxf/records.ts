import { WayleaveError } from '../../../errors.ts';
import type { Vec3 } from '../../space.ts';

/** A run of group codes and values, such as one entity. */
export class DxfRecord {
  readonly type: string;
  readonly line: number;
  readonly groups: [code: number, value: string][] = [];
  /** A polyline's vertices. */
  readonly children: DxfRecord[] = [];
  private readonly fileName: string;

  constructor(type: string, fileName: string, line: number) {
    this.type = type;
    this.fileName = fileName;
    this.line = line;
  }

  text(code: number): string | undefined {
    return this.groups.find((group) => group[0] === code)?.[1];
  }

  /** Without a fallback, the group must be there. */
  number(code: number, fallback?: number): number {
    const text = this.text(code);
    if (text === undefined) return fallback ?? this.refuse(`lacks group ${code}`);
    return this.parse(code, text);
  }

  numbers(code: number): number[] {
    return this.groups
      .filter((group) => group[0] === code)
      .map(([, text]) => this.parse(code, text));
  }

  point(code: number): Vec3 {
    return { x: this.number(code), y: this.number(code + 10), z: this.number(code + 20, 0) };
  }

  /** A record for each repeat of a code, which runs up to the next. */
  split(code: number): DxfRecord[] {
    const parts: DxfRecord[] = [];
    for (const group of this.groups) {
      if (group[0] === code) parts.push(new DxfRecord(this.type, this.fileName, this.line));
      parts.at(-1)?.groups.push(group);
    }
    return parts;
  }

  refuse(cause: string): never {
    throw new WayleaveError(
      `${this.fileName}:${this.line}: The ${this.type.slice(0, 40)} ${cause}.`,
    );
  }

  private parse(code: number, text: string): number {
    const number = text === '' ? NaN : Number(text);
    if (Number.isFinite(number)) return number;
    return this.refuse(
      `has ${JSON.stringify(text.slice(0, 40))} in group ${code}, where a number belongs`,
    );
  }
}

export interface DxfFile {
  entities: DxfRecord[];
  /** By name in upper case. A block's entities are its children. */
  blocks: Map<string, DxfRecord>;
}

export function parseDxf(text: string, fileName: string): DxfFile {
  const file: DxfFile = { entities: [], blocks: new Map() };
  let section: string | undefined;
  let list = file.entities;
  for (const record of recordsOf(text, fileName)) {
    if (record.type === 'SECTION') section = record.text(2);
    else if (record.type === 'ENDSEC') section = undefined;
    else if (section !== 'ENTITIES' && section !== 'BLOCKS') continue;
    else if (record.type === 'BLOCK') {
      file.blocks.set(record.text(2)?.toUpperCase() ?? '', record);
      list = record.children;
    } else if (record.type === 'ENDBLK') list = file.entities;
    else if (record.type !== 'VERTEX') list.push(record);
    else if (list.at(-1)?.type === 'POLYLINE') list.at(-1)!.children.push(record);
    else record.refuse('belongs to no POLYLINE');
  }
  return file;
}

function* recordsOf(text: string, fileName: string): Generator<DxfRecord> {
  if (/^(AutoCAD Binary DXF|AC10\d\d)/.test(text)) {
    throw new WayleaveError(`${fileName} is a binary DXF or DWG file. Save it as ASCII DXF.`);
  }
  const lines = text.trimEnd().split(/\r*\n|\r/);
  let record: DxfRecord | undefined;
  for (let at = 0; at + 1 < lines.length; at += 2) {
    while (lines[at]!.trim() === '' && at + 2 < lines.length) at++;
    const [code, value] = [lines[at]!.trim(), lines[at + 1]!.trim()];
    if (!/^-?\d+$/.test(code)) {
      throw new WayleaveError(
        `${fileName}:${at + 1}: A DXF group code belongs here, not ${JSON.stringify(code.slice(0, 40))}.`,
      );
    }
    if (Number(code) !== 0) {
      record?.groups.push([Number(code), value]);
      continue;
    }
    if (record) yield record;
    if (value === 'EOF') return;
    record = new DxfRecord(value, fileName, at + 2);
  }
  throw new WayleaveError(
    `${fileName}:${lines.length}: The DXF file ends before its EOF mark. It may be cut short.`,
  );
}
