import type { Getter } from './tile-source.ts';

/** Gathers the reads asked for in one turn of the event loop, and fetches neighbours as one. */
export function mergedGetter(get: Getter): Getter {
  let waiting: Read[] = [];
  const send = () => {
    for (const { start, end, reads } of mergeNeighbours(waiting)) {
      const fetched = get(start, end);
      for (const read of reads) {
        read.answer(fetched.then((bytes) => bytes.subarray(read.start - start, read.end - start)));
      }
    }
    waiting = [];
  };
  return (start, end) =>
    new Promise((answer) => {
      if (waiting.push({ start, end, answer }) === 1) setImmediate(send);
    });
}

interface Read {
  start: number;
  end: number;
  answer(bytes: Promise<Uint8Array>): void;
}

/** A gap is worth reading when it is tiny, or small beside the bytes that are wanted. */
const FREE_GAP = 4096;
const GAP_SHARE = 0.05;
/** Past this, two requests side by side are quicker than one, and decoding starts sooner. */
const MAX_REQUEST = 2 * 1024 * 1024;

function mergeNeighbours(reads: Read[]): { start: number; end: number; reads: Read[] }[] {
  const requests: ReturnType<typeof mergeNeighbours> = [];
  for (const read of reads.sort((a, b) => a.start - b.start)) {
    const last = requests.at(-1);
    const gap = Math.max(FREE_GAP, GAP_SHARE * (read.end - read.start));
    if (last && read.start - last.end <= gap && read.end - last.start <= MAX_REQUEST) {
      last.end = Math.max(last.end, read.end);
      last.reads.push(read);
    } else requests.push({ start: read.start, end: read.end, reads: [read] });
  }
  return requests;
}
