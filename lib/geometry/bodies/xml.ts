import { WayleaveError } from '../../errors.ts';
import { decodeText } from '../../text-encoding.ts';

/** Names are without their namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
  line: number;
}

const MAX_XML_DEPTH = 100;

/**
 * Calls `take` with each element as it closes, and those that enclose it. An element that it takes
 * is dropped, so that a large file never stands whole as a tree. Entities are never expanded.
 */
export async function readXml(
  bytes: Uint8Array,
  fileName: string,
  take: (element: XmlElement, ancestors: readonly XmlElement[]) => boolean,
): Promise<void> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  const refuse = (cause: string): never => {
    throw new WayleaveError(`${fileName}:${parser.line}: ${cause}`);
  };
  const addText = (text: string) => {
    if (open.length > 0) open.at(-1)!.text += text;
  };
  parser.on('error', ({ message }) =>
    refuse(`This is not well-formed XML: ${message.replace(/^[\d:]+ /, '')}`),
  );
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name: name.replace(/^.*:/, ''),
      attributes,
      children: [],
      text: '',
      line: parser.line,
    };
    if (open.push(element) > MAX_XML_DEPTH)
      refuse(`Elements are nested more than ${MAX_XML_DEPTH} deep.`);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (!take(element, open)) open.at(-1)?.children.push(element);
  });
  // Editors leave blank lines before the declaration, and a DOS end-of-file mark after the root.
  const text = decode(bytes).replace(/^(\s*)<\?xml\s[^>]*>/, '$1');
  parser.write(text.endsWith('\x1a') ? text.slice(0, -1) : text).close();
}

export const childNamed = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => child.name === name);

export const textOf = (element: XmlElement | undefined, name: string): string | undefined =>
  childNamed(element, name)?.text.trim();

/** A file that was saved again often still declares UTF-8 or UTF-16, so the bytes decide those. */
function decode(bytes: Uint8Array): string {
  const head = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(head)?.[1];
  return decodeText(bytes, declared && !/^utf/i.test(declared) ? declared : undefined);
}
