import type { FormulaFunction } from '../../lib/formula/registry/declaration.ts';

export interface Subject {
  title: string;
  file: string;
  /** The functions under each heading. */
  families: Map<string, FormulaFunction[]>;
}

/** The families that share a page. Any other family has a page to itself. */
const SHARED_PAGES: Record<string, RegExp> = {
  Logic: /^(Logic|Names|Nulls, blanks and zeros|Kinds of value|Comparing)$/,
  Lists: /^(Lists|Making lists|Sorting and grouping|Ends of lists and text|Lists of names)$/,
  'Maps and tables': /^(Maps|Tables|Mapping values|Paths into maps|JSON)$/,
  Numbers: /^(Maths|Units|Vectors|Numbers as text|Random values)$/,
  Text: /^(Text: .*|Colours and links|Multiple-choice text|Salesforce)$/,
  Dates: /^Dates: /,
  Geometry: /^(The model|Geometry|Measurements|Catenaries|Bodies)$/,
};

export function subjectsOf(functions: readonly FormulaFunction[]): Subject[] {
  const subjects = new Map<string, Subject>();
  for (const declared of functions) {
    const family = declared.family ?? 'Other';
    const [title = family] = Object.entries(SHARED_PAGES).find(([, of]) => of.test(family)) ?? [];
    const file = `${title.toLowerCase().replace(/\W+/g, '-')}.md`;
    const subject = subjects.get(title) ?? { title, file, families: new Map() };
    subject.families.set(family, [...(subject.families.get(family) ?? []), declared]);
    subjects.set(title, subject);
  }
  return [...subjects.values()];
}
