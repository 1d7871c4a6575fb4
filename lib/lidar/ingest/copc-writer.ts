import { tmpdir } from 'node:os';
import { encodeChunkTable } from '../laz/chunk-table.ts';
import { encodeChunk } from '../laz/encode.ts';
import { type CopcDescription, copcFrame } from './copc-frame.ts';
import type { NodeEntry } from './hierarchy.ts';
import { cubeAround, Octree } from './octree.ts';
import { Pile, Scratch } from './pile.ts';
import { Tally } from './tally.ts';

export interface LayoutOptions {
  /** A node with more points than this is divided. */
  nodePoints?: number;
  /** Levels in a hierarchy page. Unless given, only a large hierarchy is cut into pages. */
  pageDepth?: number;
}

export interface SpillOptions {
  /** The folder for scratch files. */
  scratch?: string;
  /** Bytes of points to keep in memory, and as many again to sort there. Unless given, all. */
  memoryBytes?: number;
}

/** At 10 to 50 points a square metre, ground nodes are then 10 to 25 m wide, and as high. */
const NODE_POINTS = 12_000;
const MOST_NODES_IN_ONE_PAGE = 8192;
const PAGE_DEPTH = 5;

/** Takes records in batches, and gives a COPC file. How much memory it has changes no byte. */
export class CopcWriter {
  readonly tally = new Tally();
  private readonly description: CopcDescription;
  private readonly options: LayoutOptions & SpillOptions;
  private readonly scratch: Scratch;
  private readonly records: Pile;

  constructor(description: CopcDescription, options: LayoutOptions & SpillOptions = {}) {
    this.description = description;
    this.options = options;
    this.scratch = new Scratch(options.scratch ?? tmpdir(), options.memoryBytes ?? Infinity);
    this.records = new Pile(this.scratch, description.recordLength);
  }

  /** The writer may keep `records`, which must not change afterwards. */
  add(records: Uint8Array): void {
    this.tally.add(records, this.description.recordLength);
    this.records.add(records);
  }

  /** Sorts and compresses the points. `bytes` can be read once, and until `close`. */
  finish(): { size: number; bytes: Iterable<Uint8Array> } {
    const { description, tally, scratch } = this;
    const { nodePoints = NODE_POINTS, memoryBytes = Infinity } = this.options;
    const cube = cubeAround(tally.bounds(description), description.scale);
    const limits = { nodePoints, subtreeBytes: memoryBytes };
    const octree = new Octree({ ...description, cube }, limits, scratch);

    const chunks = new Pile(scratch, 1);
    const nodes: NodeEntry[] = [];
    for (const { key, records } of octree.nodes(this.records)) {
      const chunk = encodeChunk(records, description);
      const pointCount = records.length / description.recordLength;
      nodes.push({ key, start: chunks.length, byteCount: chunk.length, pointCount });
      chunks.add(chunk);
    }

    const { pageDepth = nodes.length > MOST_NODES_IN_ONE_PAGE ? PAGE_DEPTH : Infinity } =
      this.options;
    const chunkTable = encodeChunkTable(nodes);
    const { head, tail } = copcFrame(description, { tally, cube, nodes, pageDepth, chunkTable });
    function* bytes() {
      yield head;
      yield* chunks.drain();
      yield tail;
    }
    return { size: head.length + chunks.length + tail.length, bytes: bytes() };
  }

  /** Gives back the scratch files, whether or not the file was finished. */
  close(): void {
    this.scratch.closeAll();
  }
}
