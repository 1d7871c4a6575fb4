import { WayleaveError } from '../../errors.ts';
import { type Layer, POINT_LAYERS } from './chunk-layout.ts';

/** The functions of assembly/index.ts. Most arguments are addresses and counts. */
interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  heapStart(): number;
  codePoints(records: number, count: number, stride: number, table: number): void;
  codeTrailing(
    records: number,
    count: number,
    stride: number,
    layer: number,
    offset: number,
    size: number,
  ): void;
  codeChunkTable(pairs: number, count: number, layer: number, withPoints: boolean): void;
  buildTrees: (
    records: number,
    count: number,
    stride: number,
    stepX: number,
    stepY: number,
    stepZ: number,
    scratch: number,
    out: number,
    listing: number,
  ) => number;
}

/** A layer's bytes in the machine's memory. */
export interface Extent {
  start: number;
  end: number;
  corrupt?: boolean;
}

// TypeScript declares WebAssembly only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

const PAGE = 65_536;
const MOST_MEMORY = 1.5 * 2 ** 30;
/** The codec reads and writes up to 16 bytes at a time, and may touch as much past an area. */
const MARGIN = 16;
const EXTENT_WORDS = 3;

/** An instance of the decoder or encoder, and its memory, which each job lays out afresh. */
export class Machine {
  readonly exports: Exports;
  bytes: Uint8Array;
  private free = 0;

  constructor(base64: string) {
    const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
    this.exports = new WebAssembly.Instance(module).exports;
    this.bytes = new Uint8Array(this.exports.memory.buffer);
  }

  /** Gives up every area. */
  reset(): this {
    this.free = this.exports.heapStart();
    return this;
  }

  /** The address of a new area. It may move `bytes`. */
  allot(length: number): number {
    const start = this.free;
    this.free += Math.ceil(length / MARGIN) * MARGIN + MARGIN;
    if (this.free > MOST_MEMORY) {
      throw new WayleaveError('one chunk needs more than the 1.5 GB that the LAZ codec may use');
    }
    if (this.free > this.bytes.length) {
      this.exports.memory.grow(Math.ceil((this.free - this.bytes.length) / PAGE));
      this.bytes = new Uint8Array(this.exports.memory.buffer);
    }
    return start;
  }

  copyIn(bytes: Uint8Array): number {
    const start = this.allot(bytes.length);
    this.bytes.set(bytes, start);
    return start;
  }

  /** Codes the records in each layer whose extent is not empty, and returns the extents after. */
  codeLayers(
    records: { start: number; count: number; stride: number },
    layers: readonly Layer[],
    extents: readonly Extent[],
  ): Extent[] {
    const { start, count, stride } = records;
    return this.withExtents(extents, (table) => {
      this.exports.codePoints(start, count, stride, table);
      for (let index = POINT_LAYERS; index < layers.length; index++) {
        if (extents[index]!.start === extents[index]!.end) continue;
        const { offset, size } = layers[index]!;
        const extent = table + 4 * EXTENT_WORDS * index;
        this.exports.codeTrailing(start, count, stride, extent, offset, size);
      }
    });
  }

  /** Runs a job on a table of extents, and returns them as it left them. */
  withExtents(extents: readonly Extent[], job: (table: number) => void): Extent[] {
    const table = this.allot(4 * EXTENT_WORDS * extents.length);
    const words = new Uint32Array(this.bytes.buffer, table, EXTENT_WORDS * extents.length).fill(0);
    extents.forEach(({ start, end }, index) => {
      words[EXTENT_WORDS * index] = start;
      words[EXTENT_WORDS * index + 1] = end;
    });
    job(table);
    return extents.map(({ end }, index) => ({
      start: words[EXTENT_WORDS * index]!,
      end,
      corrupt: words[EXTENT_WORDS * index + 2] !== 0,
    }));
  }
}
