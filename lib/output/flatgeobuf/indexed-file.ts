import type { FeatureGeometry } from '../../geometry/features.ts';
import type { Box2 } from '../../geometry/space.ts';
import type { Layer } from '../layer.ts';
import { countUpTo, hilbertOrder, type Boxes } from './hilbert-order.ts';
import { encodeHeader } from './tables.ts';

/** Encoded features, by number, that can be fetched in any order. */
export interface Features {
  type?: FeatureGeometry['type'];
  boxes: Boxes;
  sizeOf(feature: number): number;
  write(feature: number, chunk: Buffer, at: number, view: DataView): void;
  /** Orders features that lie in the same place. */
  tie?: (a: number, b: number) => number;
}

/** The header, the packed R-tree from its root down, and the features in the tree's order. */
export function* indexedFile(layer: Layer, features: Features): Generator<Uint8Array> {
  const { type, boxes } = features;
  const count = boxes.minX.length;
  const envelope = envelopeOf(boxes);
  yield encodeHeader(layer, { count, type, envelope, nodeSize: envelope ? NODE_SIZE : 0 });
  if (envelope) {
    const order = hilbertOrder(boxes, envelope, features.tie);
    yield* branchNodes(boxes, order);
    yield* leafNodes(features, order);
    yield* featureChunks(features, order);
  } else {
    yield* featureChunks(features, countUpTo(count));
  }
}

const NODE_SIZE = 16;
const NODE_BYTES = 40;
const CHUNK_BYTES = 1024 * 1024;
const NODES_IN_CHUNK = 16 * 1024;

function envelopeOf(boxes: Boxes): Box2 | undefined {
  const all = parentsOf(boxes, countUpTo(boxes.minX.length), Math.max(1, boxes.minX.length));
  const box = { minX: all.minX[0]!, minY: all.minY[0]!, maxX: all.maxX[0]!, maxY: all.maxY[0]! };
  return box.minX <= box.maxX ? box : undefined;
}

/** Each branch holds the number of its first child. Even a single leaf has a root above it. */
function* branchNodes(leaves: Boxes, order: Uint32Array): Generator<Uint8Array> {
  const levels = [parentsOf(leaves, order)];
  while (levels[0]!.minX.length > 1) {
    levels.unshift(parentsOf(levels[0]!, countUpTo(levels[0]!.minX.length)));
  }
  let nodesSoFar = 0;
  for (const level of levels) {
    nodesSoFar += level.minX.length;
    yield* nodes(level, countUpTo(level.minX.length), (node) => nodesSoFar + NODE_SIZE * node);
  }
}

/** Each leaf holds the byte at which its feature starts. */
function leafNodes(features: Features, order: Uint32Array): Generator<Uint8Array> {
  let end = 0;
  return nodes(features.boxes, order, (feature) => {
    const start = end;
    end += features.sizeOf(feature);
    return start;
  });
}

function parentsOf(children: Boxes, order: Uint32Array, size = NODE_SIZE): Boxes {
  return {
    minX: extremes(children.minX, order, size, 1),
    minY: extremes(children.minY, order, size, 1),
    maxX: extremes(children.maxX, order, size, -1),
    maxY: extremes(children.maxY, order, size, -1),
  };
}

/** The least of each run of values, or with a sign of -1 the greatest. */
function extremes(values: ArrayLike<number>, order: Uint32Array, size: number, sign: 1 | -1) {
  const found = new Float64Array(Math.ceil(order.length / size));
  for (let run = 0, at = 0; run < found.length; run++) {
    let least = Infinity;
    for (const end = Math.min(order.length, at + size); at < end; at++) {
      const value = sign * values[order[at]!]!;
      if (value < least) least = value;
    }
    found[run] = sign * least;
  }
  return found;
}

function* nodes(
  boxes: Boxes,
  order: Uint32Array,
  offsetOf: (node: number) => number,
): Generator<Uint8Array> {
  for (let first = 0; first < order.length; first += NODES_IN_CHUNK) {
    yield encodeNodes(boxes, order.subarray(first, first + NODES_IN_CHUNK), offsetOf);
  }
}

function encodeNodes(boxes: Boxes, order: Uint32Array, offsetOf: (node: number) => number) {
  const view = new DataView(new ArrayBuffer(order.length * NODE_BYTES));
  for (let index = 0, at = 0; index < order.length; index++, at += NODE_BYTES) {
    const node = order[index]!;
    const offset = offsetOf(node);
    view.setFloat64(at, boxes.minX[node]!, true);
    view.setFloat64(at + 8, boxes.minY[node]!, true);
    view.setFloat64(at + 16, boxes.maxX[node]!, true);
    view.setFloat64(at + 24, boxes.maxY[node]!, true);
    view.setUint32(at + 32, offset >>> 0, true);
    view.setUint32(at + 36, Math.floor(offset / 2 ** 32), true);
  }
  return new Uint8Array(view.buffer);
}

function* featureChunks(features: Features, order: Uint32Array): Generator<Uint8Array> {
  for (let first = 0, last = 0; first < order.length; first = last) {
    let size = 0;
    while (last < order.length && size < CHUNK_BYTES) size += features.sizeOf(order[last++]!);
    yield encodeFeatures(features, order.subarray(first, last), size);
  }
}

function encodeFeatures(features: Features, order: Uint32Array, size: number): Uint8Array {
  const chunk = Buffer.allocUnsafeSlow(size);
  const view = new DataView(chunk.buffer);
  for (let index = 0, at = 0; index < order.length; index++) {
    features.write(order[index]!, chunk, at, view);
    at += features.sizeOf(order[index]!);
  }
  return chunk;
}
