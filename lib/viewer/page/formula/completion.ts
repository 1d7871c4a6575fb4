import type { Vocabulary, Word } from '../../api.ts';

export interface Completion {
  /** The stretch of the text that a choice replaces. */
  start: number;
  end: number;
  choices: Word[];
}

const CHOICES_OFFERED = 8;

/** The names that could finish the word at the caret. Those that start with it come first. */
export function completionAt(
  text: string,
  caret: number,
  { functions, members }: Vocabulary,
  fields: readonly Word[],
): Completion | undefined {
  const before = withoutTexts(text.slice(0, caret));
  const typed = /[\p{L}\p{N}_]*$/u.exec(before)![0];
  const start = caret - typed.length;
  const isMember = /[\p{L}\p{N}_)\]]\.$/u.test(before.slice(0, start));
  const isInNumber = /(^|[^\p{L}\p{N}_])\d[\p{L}\p{N}_.]*$/u.test(before);
  if (/["']/.test(before) || isInNumber || (typed === '' && !isMember)) return undefined;
  const wanted = typed.toLowerCase();
  const placeIn = ({ name }: Word) => name.toLowerCase().indexOf(wanted);
  const rank = (word: Word) =>
    word.name.length === wanted.length ? 0 : placeIn(word) === 0 ? 1 : 2;
  const choices = (isMember ? members : [...fields, ...functions])
    .filter((word) => placeIn(word) >= 0)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, CHOICES_OFFERED);
  const end = caret + /^[\p{L}\p{N}_]*/u.exec(text.slice(caret))![0].length;
  return choices.length > 0 ? { start, end, choices } : undefined;
}

export function complete(text: string, { start, end }: Completion, { name, signature }: Word) {
  const inserted = signature && text[end] !== '(' ? `${name}(` : name;
  return {
    text: text.slice(0, start) + inserted + text.slice(end),
    caret: start + inserted.length,
  };
}

/** The function whose arguments the caret is among. */
export function callAt(text: string, caret: number, { functions }: Vocabulary): Word | undefined {
  const open: string[] = [];
  for (const [mark, name] of withoutTexts(text.slice(0, caret)).matchAll(/(\w*)\s*\(|\)/g)) {
    if (mark === ')') open.pop();
    else open.push(name!.toLowerCase());
  }
  const name = open.findLast(Boolean);
  return functions.find((word) => word.name.toLowerCase() === name);
}

/** With each finished text blanked out, so that any quote left opens one. */
const withoutTexts = (text: string) =>
  text.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs, (quoted) => ' '.repeat(quoted.length));
