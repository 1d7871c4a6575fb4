import type { Example, FormulaFunction } from '../../lib/formula/registry/declaration.ts';
import { describeParameter, notesOn, signatureOf } from '../../lib/formula/registry/describe.ts';
import { registry } from '../../lib/project/registry.ts';
import { subjectsOf, type Subject } from './subjects.ts';

const GENERATED =
  '<!-- Written by `node scripts/write-reference.js`. Edit the declarations in lib/. -->';

const INTRODUCTION = `Every function that a [formula](../formulas.md) can call. \`wayleave eval --help NAME\` shows one entry.

In a signature, \`[name]\` may be left out, \`name...\` takes any number of values, and \`name:\` can
only be given by name. Unless an entry says otherwise, a list in place of a single value gives a
list of results, a null in place of a required value gives null, and a null in place of an optional
one counts as left out. [Text and dates](../text-and-dates.md) has the rules that those functions share.`;

/** The Markdown of each page, by file name. */
export function referencePages(): Map<string, string> {
  const subjects = subjectsOf(registry.all());
  return new Map([
    ['README.md', indexOf(subjects)],
    ...subjects.map((subject) => [subject.file, pageOf(subject)] as const),
  ]);
}

function indexOf(subjects: Subject[]): string {
  const sections = subjects.flatMap(({ title, file, families }) => {
    const rows = [...families].map(([family, functions]) => {
      const links = functions.flatMap(({ name, aliases = [] }) =>
        [name, ...aliases].map((each) => `[\`${each}\`](${file}#${name})`),
      );
      return `- **${headingOf(family)}**: ${links.join(', ')}`;
    });
    return [`## [${title}](${file})`, rows.join('\n')];
  });
  return documentOf(['# Functions', INTRODUCTION, ...sections]);
}

function pageOf({ title, families }: Subject): string {
  const sections = [...families].flatMap(([family, functions]) => [
    families.size > 1 ? `## ${headingOf(family)}` : '',
    ...functions.flatMap(entryOf),
  ]);
  return documentOf([
    `# Functions: ${title.toLowerCase()}`,
    '[All functions](README.md)',
    ...sections,
  ]);
}

function entryOf(declared: FormulaFunction): string[] {
  const parameters = Object.entries(declared.parameters).map(
    ([name, parameter]) => `- \`${name}\` ${prose(describeParameter(parameter))}`,
  );
  return [
    `### ${declared.name}`,
    `\`${signatureOf(declared)}\``,
    prose([declared.summary, ...notesOn(declared)].join(' ')),
    parameters.join('\n'),
    ['```js', ...declared.examples.map(lineOf), '```'].join('\n'),
  ];
}

function lineOf({ formula, result, on }: Example): string {
  const notes = [on && `on ${on}`, result !== undefined && `gives ${result}`].filter(Boolean);
  return notes.length > 0 ? `${formula} // ${notes.join(', ')}` : formula;
}

/** "Text: searching" is "Searching" on the page for text. */
function headingOf(family: string): string {
  return family.replace(/^.*: (.)/, (_, first: string) => first.toUpperCase());
}

/** Outside code spans, these would be read as markup. */
function prose(text: string): string {
  return text.replace(/`[^`]*`|[<*$\\]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

function documentOf(blocks: string[]): string {
  return `${[GENERATED, ...blocks].filter((block) => block !== '').join('\n\n')}\n`;
}
