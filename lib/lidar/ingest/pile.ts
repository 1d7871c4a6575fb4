import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, WayleaveError } from '../../errors.ts';

/** Files are this small so that disk is given back while a pile is being read. */
const FILE_BYTES = 128 * 2 ** 20;
const BATCH_BYTES = 4 * 2 ** 20;

interface ScratchFile {
  descriptor: number;
  length: number;
}

/** The memory that piles share, and the folder for what does not fit in it. */
export class Scratch {
  /** Bytes that piles may still keep in memory. */
  room: number;
  private readonly folder: string;
  private readonly files = new Set<ScratchFile>();

  constructor(folder: string, memoryBytes: number) {
    this.folder = folder;
    this.room = memoryBytes;
  }

  /** The file loses its name at once, so even a killed process leaves nothing behind. */
  open(): ScratchFile {
    return this.explained(() => {
      const path = join(this.folder, `.wayleave-${randomUUID()}`);
      const file = { descriptor: openSync(path, 'wx+', 0o600), length: 0 };
      this.files.add(file);
      unlinkSync(path);
      return file;
    });
  }

  append(file: ScratchFile, bytes: Uint8Array): void {
    this.explained(() => {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(file.descriptor, bytes, done, bytes.length - done, file.length + done);
      }
    });
    file.length += bytes.length;
  }

  read(file: ScratchFile, start: number, length: number): Uint8Array {
    const bytes = Buffer.allocUnsafeSlow(length);
    this.explained(() => {
      if (readSync(file.descriptor, bytes, 0, length, start) < length)
        throw new Error('short read');
    });
    return bytes;
  }

  close(file: ScratchFile): void {
    if (this.files.delete(file)) closeSync(file.descriptor);
  }

  closeAll(): void {
    for (const file of this.files) this.close(file);
  }

  private explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw new WayleaveError(`cannot keep scratch files in ${this.folder}: ${messageOf(error)}`);
    }
  }
}

/** Items of one size, kept in order and read once: in memory while there is room, then on disk. */
export class Pile {
  length = 0;
  private readonly itemBytes: number;
  private readonly scratch: Scratch;
  private readonly batches: Uint8Array[] = [];
  private readonly files: ScratchFile[] = [];

  constructor(scratch: Scratch, itemBytes: number) {
    this.scratch = scratch;
    this.itemBytes = itemBytes;
  }

  /** The pile may keep `batch`, which must not change afterwards. */
  add(batch: Uint8Array): void {
    const { scratch, files } = this;
    if (batch.length === 0) return;
    this.length += batch.length;
    if (files.length === 0 && batch.length <= scratch.room) {
      scratch.room -= batch.length;
      this.batches.push(batch);
      return;
    }
    if ((files.at(-1)?.length ?? FILE_BYTES) >= FILE_BYTES) files.push(scratch.open());
    scratch.append(files.at(-1)!, batch);
  }

  /** Empties the pile, in batches of whole items. */
  *drain(): Generator<Uint8Array> {
    const { scratch, itemBytes } = this;
    this.length = 0;
    for (let index = 0; index < this.batches.length; index++) {
      const batch = this.batches[index]!;
      this.batches[index] = NOTHING;
      scratch.room += batch.length;
      yield batch;
    }
    this.batches.length = 0;
    const step = Math.ceil(BATCH_BYTES / itemBytes) * itemBytes;
    for (const file of this.files.splice(0)) {
      for (let start = 0; start < file.length; start += step) {
        yield scratch.read(file, start, Math.min(step, file.length - start));
      }
      scratch.close(file);
    }
  }

  /** Empties the pile into one array: the start of `into`, when that is given. */
  drainWhole(into: Uint8Array = new Uint8Array(this.length)): Uint8Array {
    let at = 0;
    for (const batch of this.drain()) {
      into.set(batch, at);
      at += batch.length;
    }
    return into.subarray(0, at);
  }
}

const NOTHING = new Uint8Array();
