import { createDecoder, FALLBACK_ENCODING } from '../../text-encoding.ts';
import type { ProjectFiles } from '../project-files.ts';
import { badFile } from './table.ts';

export const PIECE = 2 ** 16;

/** For a file with no mark. All of it is read, since its first accent may be on its last row. */
export async function encodingOf(files: ProjectFiles, path: string): Promise<string> {
  if (await isUtf8(files.stream(path))) return 'utf-8';
  let [good, bad, line, firstBadLine] = [0, 0, 1, 0];
  for await (const text of decodePieces(files.stream(path), 'utf-8')) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) line++;
      else if (code !== 0xfffd) good += Number(code > 127);
      else if (bad++ === 0) firstBadLine = line;
    }
  }
  // Text in a code page is seldom UTF-8 by chance, so this is a mix that no encoding reads.
  if (good > bad) {
    const message = 'The file is UTF-8, but a letter on this line is not. Type it again.';
    throw badFile(path, `${message} If it is all in a code page, set its encoding.`, firstBadLine);
  }
  return FALLBACK_ENCODING;
}

export async function* decodePieces(pieces: AsyncIterable<Uint8Array>, encoding: string) {
  const decode = createDecoder(encoding);
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += PIECE) {
      yield decode(piece.subarray(at, at + PIECE), false);
    }
  }
  yield decode(new Uint8Array(), true);
}

async function isUtf8(pieces: AsyncIterable<Uint8Array>): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const accepts = (piece?: Uint8Array) => {
    try {
      decoder.decode(piece, { stream: piece !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  for await (const piece of pieces) if (!accepts(piece)) return false;
  return accepts();
}
