// What the host calls. It lays out all memory from `heapStart` up, and passes addresses.
import { Coder, ERROR_SLOTS, Layer } from './coder';
import { resetModels, SLOT } from './models';

export { codePoints } from './point-layers';
export { buildTrees } from './point-trees';
export { codeTrailing } from './trailing-layers';

const TABLE_CODER = changetype<Coder>(memory.data(32, 16));
const TABLE_SLOTS_SIZE = (ERROR_SLOTS + 2) * SLOT;
const TABLE_SLOTS = memory.data(<i32>TABLE_SLOTS_SIZE, 16);

export function heapStart(): usize {
  return (__heap_base + 15) & ~15;
}

/** Codes a file's list of chunks: pairs of 32-bit point and byte counts. */
export function codeChunkTable(pairs: usize, count: u32, layer: Layer, withPoints: bool): void {
  TABLE_CODER.open(layer);
  resetModels();
  memory.fill(TABLE_SLOTS, 0, TABLE_SLOTS_SIZE);
  for (let item: u32 = 0; item < 2 * count; item++) {
    if (item % 2 == 0 && !withPoints) continue;
    const at = pairs + 4 * item;
    const before = item < 2 ? 0 : load<i32>(at - 8);
    store<i32>(at, TABLE_CODER.rareInteger(TABLE_SLOTS, 32, item % 2, before, load<i32>(at)));
    // The table's length is not recorded, so an overrun is the only damage that shows.
    if (TABLE_CODER.cursor < layer.start) {
      layer.corrupt = 1;
      return;
    }
  }
  if (ENCODING) TABLE_CODER.close(layer);
}
