import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Document, Node, YAMLError } from 'yaml';
import type { z } from 'zod';
import { InvalidProjectError, messageOf } from '../errors.ts';
import type { Problem } from '../errors.ts';
import { didYouMean } from '../suggest.ts';
import { describeIssues } from './schema-issues.ts';

export type KeyPath = readonly PropertyKey[];

/** A parsed YAML file that can say where each of its values stands. */
export class YamlFile {
  readonly name: string;
  readonly #text: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(name: string, text: string) {
    this.name = name;
    this.#text = withPlainSpacing(text);
    this.#document = parseDocument(this.#text, {
      lineCounter: this.#lines,
      merge: true,
      prettyErrors: false,
      stringKeys: true,
    });
    // Later errors are mostly echoes of the first, and `!x` read as a tag would drop the `!`.
    const [error] = [...this.#document.errors, ...this.#document.warnings];
    if (error) throw new InvalidProjectError([this.#problemAt(error.pos[0], advise(error))]);
    this.#refuseLostText();
  }

  /** The file's content by the schema, or every way in which it does not fit. */
  read<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const { content, problems } = this.readWhatFits(schema, []);
    if (problems.length > 0) throw new InvalidProjectError(problems);
    return content;
  }

  /** Leaves out the keys that do not fit, unless one is under a vital key or the rest needs it. */
  readWhatFits<Schema extends z.ZodType>(
    schema: Schema,
    vital: readonly string[],
  ): { content: z.output<Schema>; problems: Problem[] } {
    const content = this.#content();
    const result = schema.safeParse(content);
    if (result.success) return { content: result.data, problems: [] };
    const issues = describeIssues(schema, content, result.error.issues);
    const problems = issues
      .map(({ path, message }) => this.problem(path, message))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    for (const { path } of issues) removeKey(content, path);
    const rest = schema.safeParse(content);
    const isVital = issues.some(({ path }) => didYouMean(String(path[0]), vital) !== '');
    if (isVital || !rest.success) throw new InvalidProjectError(problems);
    return { content: rest.data, problems };
  }

  /** A problem at a key, or at `offset` characters into the text that is the key's value. */
  problem(path: KeyPath, message: string, offset?: number): Problem {
    const { key, value } = this.#find(path);
    const shown = path.at(-1) === 'formula' && offset !== undefined ? path.slice(0, -1) : path;
    const text = shown.length > 0 ? `${shown.map(String).join('.')}: ${message}` : message;
    if (offset === undefined || !isScalar(value) || !value.range) {
      const problem = this.#problemAt((key ?? value)?.range?.[0] ?? 0, text);
      // The mistake there may be a pasted secret, which must not reach a log.
      const mayBeSecret = path.includes('notify') || path.includes('credential');
      return mayBeSecret ? { ...problem, excerpt: undefined } : problem;
    }
    const block = value.type === 'BLOCK_LITERAL' || value.type === 'BLOCK_FOLDED';
    const start = block
      ? this.#text.indexOf('\n', value.range[0])
      : value.range[0] + (value.type === 'PLAIN' ? 0 : 1);
    return this.#problemAt(this.#follow(start, String(value.value), offset), text);
  }

  /** A map's keys as written. JavaScript objects put those that look like numbers first. */
  keysInOrder(path: KeyPath, keys: readonly string[]): string[] {
    const { value } = this.#find(path);
    const written = isMap(value) ? value.items.map((pair) => String(pair.key)) : [];
    return keys.every((key) => written.includes(key))
      ? written.filter((key) => keys.includes(key))
      : [...keys];
  }

  #content(): unknown {
    try {
      return withoutEmptyKeys(this.#document.toJS() ?? {}, 0);
    } catch (error) {
      throw new InvalidProjectError([{ file: this.name, message: messageOf(error) }]);
    }
  }

  /** A key that JavaScript drops would lose what the user wrote under it. */
  #refuseLostText(): void {
    visit(this.#document, {
      Pair: (_, { key }) => {
        if (!isScalar(key) || key.value !== '__proto__') return;
        const problem = this.#problemAt(key.range?.[0] ?? 0, '"__proto__" cannot be a name.');
        throw new InvalidProjectError([problem]);
      },
    });
  }

  /** The deepest node that exists on the path. */
  #find(path: KeyPath): { key?: Node; value?: Node } {
    let found: { key?: Node; value?: Node } = { value: this.#document.contents ?? undefined };
    for (const step of path) {
      const { value } = found;
      if (isMap(value)) {
        const pair = value.items.find(({ key }) => String(key) === String(step));
        if (!pair || !isNode(pair.key)) break;
        found = { key: pair.key, value: isNode(pair.value) ? pair.value : undefined };
      } else if (isSeq(value) && isNode(value.items[Number(step)])) {
        found = { value: value.items[Number(step)] as Node };
      } else break;
    }
    return found;
  }

  /** Folding and quoting change white space and add escapes, so follow the other characters. */
  #follow(start: number, value: string, offset: number): number {
    let at = start;
    for (let i = 0; i <= offset && i < value.length; i++) {
      if (/\s/.test(value[i]!)) continue;
      const next = this.#text.indexOf(value[i]!, at);
      if (next < 0) break;
      at = i === offset ? next : next + 1;
    }
    return at;
  }

  #problemAt(position: number, message: string): Problem {
    const { line, col } = this.#lines.linePos(position);
    const text = this.#text.slice(position - col + 1).split(/\r?\n/, 1)[0]!;
    const from = Math.max(col - 60, Math.min(col - 1, text.length - text.trimStart().length));
    const excerpt = `${text.slice(from, from + 110)}\n${' '.repeat(col - 1 - from)}^`;
    return { file: this.name, line, column: col, message, excerpt };
  }
}

/** Text pasted from a page or a document has no-break spaces where YAML needs plain ones. */
function withPlainSpacing(text: string): string {
  return text
    .replace(/\r(?!\n)/g, '\n')
    .replace(/^[ \u00a0-]*(?:[^\s:'"#]+:[ \u00a0]+)?/gm, (start) =>
      start.replaceAll('\u00a0', ' '),
    );
}

/** `fields:` with nothing under it is what commenting lines out leaves behind. */
function withoutEmptyKeys(content: unknown, depth: number): unknown {
  if (typeof content !== 'object' || content === null || Array.isArray(content)) return content;
  const entries = Object.entries(content).flatMap(([key, value]: [string, unknown]) => {
    if (value === null) return [];
    return [[key, depth === 0 && key === 'fields' ? withoutEmptyKeys(value, 1) : value] as const];
  });
  return Object.fromEntries(entries);
}

function removeKey(content: unknown, [key, ...rest]: KeyPath): void {
  if (typeof content !== 'object' || content === null || key === undefined) return;
  if (rest.length > 0) removeKey(Reflect.get(content, key), rest);
  else Reflect.deleteProperty(content, key);
}

function advise({ code, message }: YAMLError): string {
  const quote = 'If this is a formula, put it in single quotes, or on the lines under ">-".';
  switch (code) {
    case 'BLOCK_AS_IMPLICIT_KEY':
      return `YAML reads ": " as the start of a map. Check the indentation. ${quote}`;
    case 'TAG_RESOLVE_FAILED':
    case 'UNEXPECTED_TOKEN':
    case 'BAD_SCALAR_START':
      return `${message}. ${quote}`;
    case 'DUPLICATE_KEY':
      return 'This key is given twice. Remove or rename one.';
    case 'TAB_AS_INDENT':
      return 'YAML does not allow tabs in indentation. Use spaces.';
    default:
      return `${message}.`;
  }
}
