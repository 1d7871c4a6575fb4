import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, WayleaveError } from '../errors.ts';

/**
 * Bytes put aside for a while: in memory up to a limit, and in a temporary file past it. The file
 * loses its name at once, so not even a killed process leaves it behind. Calls are synchronous
 * because a small read costs far less than a trip through the thread pool.
 */
export class Spool {
  readonly #memory: number;
  #file: number | undefined;
  #inFile = 0;
  #tail = Buffer.alloc(0);
  #inTail = 0;

  constructor(memory = 16 * 1024 * 1024) {
    this.#memory = memory;
  }

  get size(): number {
    return this.#inFile + this.#inTail;
  }

  append(bytes: Uint8Array): void {
    if (this.#inTail + bytes.length > this.#memory) this.#flush();
    const needed = this.#inTail + bytes.length;
    if (needed > this.#tail.length) {
      const larger = Buffer.allocUnsafe(Math.max(needed, Math.min(2 * needed, this.#memory)));
      this.#tail.copy(larger, 0, 0, this.#inTail);
      this.#tail = larger;
    }
    this.#tail.set(bytes, this.#inTail);
    this.#inTail = needed;
  }

  read(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start);
    this.copy(bytes, 0, start, end);
    return bytes;
  }

  copy(target: Uint8Array, at: number, start: number, end: number): void {
    const endInFile = Math.min(end, this.#inFile);
    while (start < endInFile) {
      const count = readSync(this.#file!, target, at, endInFile - start, start);
      if (count === 0) throw new Error('A temporary file was cut short.');
      at += count;
      start += count;
    }
    if (start < end) this.#tail.copy(target, at, start - this.#inFile, end - this.#inFile);
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #flush(): void {
    try {
      if (this.#file === undefined) {
        const path = join(tmpdir(), `wayleave-${randomUUID()}`);
        this.#file = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      for (let done = 0; done < this.#inTail;) {
        done += writeSync(this.#file, this.#tail, done, this.#inTail - done, this.#inFile + done);
      }
    } catch (cause) {
      throw new WayleaveError(
        `Cannot write a temporary file in ${tmpdir()}: ${messageOf(cause)}. ` +
          'Make room there, or set TMPDIR to another folder.',
        { cause },
      );
    }
    this.#inFile += this.#inTail;
    this.#inTail = 0;
  }
}
