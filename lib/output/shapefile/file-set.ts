import { Spool } from '../../storage/spool.ts';
import { Extent } from '../geometries.ts';
import type { Column } from '../layer.ts';
import { dbfFile, dbfSize, leastWidthOf } from './dbf.ts';
import { asSinglePoint, encodeHeader, encodePair, encodeShape, type Kind } from './shapes.ts';
import { HEADER_BYTES, NO_SHAPE, SHAPE_TYPES, SINGLE_POINT_BYTES } from './shapes.ts';

/** The .shp, .shx and .dbf of one kind of shape. Rows wait in a spool until the sizes are known. */
export class FileSet {
  readonly #kind: Kind;
  readonly #columns: readonly Column[];
  readonly #widths: number[];
  readonly #spool = new Spool();
  /** Where each row's shape and then its fields end in the spool. */
  readonly #edges = [0];
  readonly #extent = new Extent();
  #shapes = 0;
  #shapeBytes = 0;
  #isSinglePoints: boolean;

  constructor(kind: Kind, columns: readonly Column[]) {
    this.#kind = kind;
    this.#columns = columns;
    this.#widths = columns.map(leastWidthOf);
    this.#isSinglePoints = kind === 'points';
  }

  get count(): number {
    return (this.#edges.length - 1) / 2;
  }

  get largestFileBytes(): number {
    return Math.max(this.#shpBytes, dbfSize(this.#widths, this.count));
  }

  add(paths: number[][][], fields: string[]): void {
    if (paths.length > 0) {
      const shape = encodeShape(this.#kind, paths);
      this.#spool.append(shape);
      this.#extent.add(paths);
      this.#shapes++;
      this.#shapeBytes += shape.length;
      this.#isSinglePoints &&= paths.length === 1 && paths[0]!.length === 1;
    }
    this.#edges.push(this.#spool.size);
    this.#spool.append(Buffer.from(JSON.stringify(fields)));
    this.#edges.push(this.#spool.size);
    for (const [at, text] of fields.entries()) {
      this.#widths[at] = Math.max(this.#widths[at]!, Buffer.byteLength(text));
    }
  }

  *shp(): Generator<Uint8Array> {
    yield this.#header(this.#shpBytes);
    for (let row = 0; row < this.count; row++) {
      const shape = this.#shape(row);
      yield encodePair(row + 1, shape.length / 2);
      yield shape;
    }
  }

  *shx(): Generator<Uint8Array> {
    yield this.#header(HEADER_BYTES + 8 * this.count);
    for (let row = 0, start = HEADER_BYTES; row < this.count; row++) {
      const { length } = this.#shape(row);
      yield encodePair(start / 2, length / 2);
      start += 8 + length;
    }
  }

  dbf(): Generator<Uint8Array> {
    return dbfFile(this.#columns, this.#widths, this.count, this.fields());
  }

  *fields(): Generator<string[]> {
    for (let row = 0; row < this.count; row++) {
      yield JSON.parse(this.#piece(2 * row + 1).toString()) as string[];
    }
  }

  close(): void {
    this.#spool.close();
  }

  get #shpBytes(): number {
    const shapes = this.#isSinglePoints ? SINGLE_POINT_BYTES * this.#shapes : this.#shapeBytes;
    return HEADER_BYTES + 8 * this.count + shapes + NO_SHAPE.length * (this.count - this.#shapes);
  }

  #header(fileBytes: number): Buffer {
    const type = SHAPE_TYPES[this.#isSinglePoints ? 'point' : this.#kind];
    return encodeHeader(type, fileBytes, this.#extent);
  }

  #shape(row: number): Buffer {
    const shape = this.#piece(2 * row);
    if (shape.length === 0) return NO_SHAPE;
    return this.#isSinglePoints ? asSinglePoint(shape) : shape;
  }

  #piece(at: number): Buffer {
    return this.#spool.read(this.#edges[at]!, this.#edges[at + 1]!);
  }
}
