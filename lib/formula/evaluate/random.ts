import { createHash } from 'node:crypto';

/** Numbers from 0 up to 1 that depend on the seeds alone: the hashes of a counter. */
export function seededRandom(seeds: readonly string[]): () => number {
  const key = createHash('sha256').update(JSON.stringify(seeds)).digest('hex');
  let [block, used, blocks] = [Buffer.alloc(0), 0, 0];
  return () => {
    if (used + 6 > block.length) {
      [block, used] = [createHash('sha512').update(`${key}${blocks++}`).digest(), 0];
    }
    used += 6;
    return block.readUIntBE(used - 6, 6) / 2 ** 48;
  };
}
