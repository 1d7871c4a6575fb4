import type { Blobs } from '../../storage/blobs.ts';
import type { ResultRow } from '../results.ts';
import { checkFormat, FORMAT } from '../stored.ts';
import type { Versioned } from '../stored.ts';

// An edition's rows in order, as JSON lines after one that gives the format.

const CHUNK_CHARACTERS = 1 << 18;

export async function* toRowLines(rows: AsyncIterable<ResultRow>): AsyncGenerator<Uint8Array> {
  let text = `${JSON.stringify({ format: FORMAT })}\n`;
  for await (const row of rows) {
    text += `${JSON.stringify(row)}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export async function* readRowLines(blobs: Blobs, key: string): AsyncGenerator<ResultRow> {
  const decoder = new TextDecoder();
  let [rest, isFirst] = ['', true];
  for await (const piece of blobs.stream(key)) {
    const lines = decoder.decode(piece, { stream: true }).split('\n');
    lines[0] = rest + lines[0]!;
    rest = lines.pop()!;
    for (const line of lines) {
      if (isFirst) checkFormat(JSON.parse(line) as Versioned, blobs.locate(key));
      else yield JSON.parse(line) as ResultRow;
      isFirst = false;
    }
  }
}
