import { Zip, ZipDeflate } from 'fflate';

export type ZippedFile = [name: string, pieces: Iterable<Uint8Array>];

/** A zip archive, piece by piece. It is valid only below 4 GB. */
export function* zipped(files: Iterable<ZippedFile>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, pieces] of files) {
    const file = new ZipDeflate(name, { level: 3 });
    // A zip holds local time, so this gives the same bytes in every time zone.
    file.mtime = new Date(2000, 0, 1, 12);
    zip.add(file);
    let [held, bytes]: [Uint8Array[], number] = [[], 0];
    for (const piece of pieces) {
      held.push(piece);
      bytes += piece.length;
      if (bytes < CHUNK_BYTES) continue;
      file.push(Buffer.concat(held));
      [held, bytes] = [[], 0];
      yield* ready.splice(0);
    }
    file.push(Buffer.concat(held), true);
  }
  zip.end();
  yield* ready;
}

const CHUNK_BYTES = 256 * 1024;
