/** Gathers short texts into chunks of UTF-8 that are worth a write each. */
export async function* textChunks<Item>(
  opening: string,
  items: AsyncIterable<Item>,
  textOf: (item: Item, index: number) => string,
  closing = '',
): AsyncGenerator<Uint8Array> {
  let [text, index] = [opening, 0];
  for await (const item of items) {
    text += textOf(item, index++);
    if (text.length < 64 * 1024) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text + closing);
}
