import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Checker } from '../../lib/formula/check/checker.ts';
import { equal } from '../../lib/formula/values/compare.ts';
import { toText } from '../../lib/formula/values/text.ts';
import { registry } from '../../lib/project/registry.ts';
import { FIELD_OWNERS } from '../../lib/spatial/objects/model.ts';
import { referencePages } from '../../scripts/reference/pages.ts';
import { hasSharedData, sharedPath } from '../support/shared-data.ts';
import { streetOf } from './street.ts';

const root = join(import.meta.dirname, '../..');
const textOf = (...parts) => readFileSync(join(root, ...parts), 'utf8');
const namesOf = ({ name, aliases = [] }) => [name, ...aliases];

describe('the function reference', () => {
  it('is current; if not, run `node scripts/write-reference.js`', () => {
    const files = readdirSync(join(root, 'docs/functions'));
    expect(new Map(files.map((file) => [file, textOf('docs/functions', file)]))).toEqual(
      referencePages(),
    );
  });

  it('has a summary and an example of each function, and words on each parameter', () => {
    const isDescribed = ({ name, summary, examples, parameters }) =>
      summary !== '' &&
      examples.some(({ formula }) => formula.includes(`${name}(`)) &&
      Object.values(parameters).every(({ about }) => about !== '');
    expect(
      registry
        .all()
        .filter((declared) => !isDescribed(declared))
        .flatMap(namesOf),
    ).toEqual([]);
  });
});

describe("the reference's examples", () => {
  const OBJECTS = { Spans: 'Spans:S1', Poles: 'Poles:P1', StrainSections: 'StrainSections:A' };
  const checker = new Checker({ registry });
  let street;

  beforeAll(async () => {
    street = await streetOf({
      project: { data_files: ['beacon.obj'] },
      files: { 'beacon.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' },
    });
  });

  const examples = registry.all().flatMap(({ examples }) => examples);

  it.each(examples.map((example) => [example.formula, example]))(
    '%s',
    async (_, { formula, result, on }) => {
      const { problems } = checker.check(formula, { self: FIELD_OWNERS[on ?? 'Model'] });
      expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);

      const value = await street.evaluate(formula, OBJECTS[on]);
      if (result !== undefined) {
        const stated = await street.evaluate(result, OBJECTS[on]);
        expect(equal(value, stated), `${toText(value)} is not ${toText(stated)}`).toBe(true);
      } else if (!formula.startsWith('random_null')) {
        expect([null, '', [], [null]]).not.toContainEqual(value);
      }
    },
  );
});

describe('every registered function', () => {
  it('is called by a test of our own, under each of its names', () => {
    const testsIn = (folder) =>
      readdirSync(join(root, folder), { recursive: true })
        .filter((file) => file.endsWith('.test.ts'))
        .map((file) => textOf(folder, file));
    // Only within quotes, since JavaScript has a `filter` and a `join` too.
    const texts = testsIn('test').flatMap(
      (source) => source.match(/'(?:\\.|[^'\\\n])*'|`[^`]*`/g) ?? [],
    );
    const called = new Set(texts.flatMap((text) => text.match(/(?<![\w.])\w+(?=\()/g) ?? []));
    expect(
      registry
        .all()
        .flatMap(namesOf)
        .filter((name) => !called.has(name)),
    ).toEqual([]);
  });
});

describe.skipIf(!hasSharedData)('the registry', () => {
  const read = (name) => readFileSync(sharedPath(name), 'utf8');
  const found = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);
  const missing = (names) => [...new Set(names)].filter((name) => !registry.find(name));
  const CALL = /(?<![\w.])([a-z][a-z\d_]*)\(/g;
  // An entry with no signature is a name alone on a line, and then a sentence.
  const HEADING = /^([a-z][a-z\d_]+)\n(?:[A-Z][a-z]+ [a-z]|compares)/gm;

  // The last column has words that only look like calls, as in "pole(s)".
  it.each([
    ['text', 19, []],
    ['logic', 9, []],
    ['record-functions', 177, []],
    ['volumes-and-selections', 20, []],
    ['geometries-and-bodies', 25, ['pole']],
  ])('has every function of the %s manual', (manual, least, otherWords) => {
    const text = read(`reference/${manual}.txt`);
    const names = [...found(text, CALL), ...found(text, HEADING)];
    expect(new Set(names).size).toBeGreaterThanOrEqual(least);
    expect(missing(names)).toEqual(otherWords);
  });

  it("has every function that the language's description adds", () => {
    const text = read('LANGUAGE.md');
    const listed = found(text, /`((?:\w+\s+){9,}\w+)`/g).flatMap((names) => names.split(/\s+/));
    expect(listed.length).toBeGreaterThanOrEqual(40);
    // `f` stands for any function there.
    expect(missing([...listed, ...found(text, CALL), 'parse_date_to_format'])).toEqual(['f']);
  });
});
