import type { Matcher, RE2JS } from 're2js';
import { messageOf } from '../../../errors.ts';
import { quote } from '../../../wording.ts';
import { FormulaError } from '../../errors.ts';
import type { Context } from '../../evaluate/context.ts';
import { limitError } from '../../limits.ts';
import { lazily, type Maybe } from '../../maybe.ts';

interface Search {
  pattern: string;
  text: string;
  caseSensitive: boolean;
}

/** Searches with RE2, which never backtracks. Its work counts towards the limit on steps. */
export function withMatcher<Out>(
  { pattern, text, caseSensitive }: Search,
  context: Context,
  use: (matcher: Matcher) => Out,
): Maybe<Out> {
  return withRe2((library) => {
    const regex = compile(library.RE2JS, pattern, caseSensitive);
    context.spend(regex.programSize());
    const stepsPerRead = 1 + Math.floor(regex.programSize() / INSTRUCTIONS_PER_STEP);
    const input = new MeteredText(text, () => context.spend(stepsPerRead));
    return use(regex.matcher(library.MatcherInput.utf16(input)));
  });
}

const LONGEST_PATTERN = 2000;
const LARGEST_PROGRAM = 20_000;
const INSTRUCTIONS_PER_STEP = 4;
const PATTERNS_KEPT = 100;

const withRe2 = lazily(() => import('re2js'));
const compiled = new Map<string, RE2JS>();

function compile(Regex: typeof RE2JS, pattern: string, caseSensitive: boolean): RE2JS {
  if (pattern.length > LONGEST_PATTERN) {
    throw limitError('The regular expression is too long', LONGEST_PATTERN, 'characters');
  }
  const flags = caseSensitive ? 0 : Regex.CASE_INSENSITIVE;
  const key = `${flags} ${pattern}`;
  let regex = compiled.get(key);
  if (!regex) {
    try {
      regex = Regex.compile(pattern, flags);
    } catch (error) {
      throw new FormulaError(
        `${quote(pattern)} is not a regular expression: ${reasonOf(error, pattern)}.`,
      );
    }
    if (regex.programSize() > LARGEST_PROGRAM) {
      throw limitError('The regular expression repeats too much', LARGEST_PROGRAM, 'instructions');
    }
    if (compiled.size >= PATTERNS_KEPT) compiled.clear();
    compiled.set(key, regex);
  }
  return regex;
}

function reasonOf(error: unknown, pattern: string): string {
  if (/\(\?<?[=!]|\\[1-9]/.test(pattern))
    return 'look-around and back-references are not supported';
  return messageOf(error).replace('error parsing regexp: ', '').replace(/: `.*/s, '');
}

/**
 * The text, reporting each character that is read. One search is linear, but finding every match
 * can read the text once for each, and only the reads tell that case from an ordinary one.
 */
class MeteredText extends String {
  readonly #text: string;
  readonly #onRead: () => void;

  constructor(text: string, onRead: () => void) {
    super(text);
    this.#text = text;
    this.#onRead = onRead;
  }

  override charCodeAt(at: number): number {
    this.#onRead();
    return this.#text.charCodeAt(at);
  }
}
