import { readdirSync, readFileSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { Trace } from '../../lib/formula/evaluate/context.ts';
import { Session } from '../../lib/formula/evaluate/session.ts';
import { recordOf } from '../../lib/formula/values/value.ts';
import { wayleave } from '../support/cli.ts';
import { Post } from './line-model.ts';
import { streetOf } from './street.ts';

describe('an object of the network', () => {
  let street;
  beforeAll(async () => void (street = await streetOf()));

  it.each([
    'section = "A" && "A" = section && section != "B"',
    'pole1 = "P1" && pole2 != "P1" && self = "S1"',
    'case(section, "B", false, "A", true)',
    'is_equal(section, "a") && is_equal_any(section, ["B", "A"])',
    'map_lookup({A: true}, section) && map_lookup(map(section, true), "A")',
    'map_value(section, ["A", true])',
    'lookup([{section: "A", ok: true}], "section", section, "ok")',
    'len(unique([pole1, "P1"])) = 1',
    'model() = model() & ""',
  ])('is the same as its text in %s', async (formula) => {
    expect(await street.evaluate(formula, 'Spans:S1')).toBe(true);
  });
});

describe('what a formula reads', () => {
  const session = new Session({
    tables: new Map([
      ['Gaps', [recordOf({ gap: 2 })]],
      ['other', []],
    ]),
    fields: { Post: { Gap: '$tables.GAPS[0].gap', twice: 'gap * 2', reader: 'x => gap' } },
  });
  const throughGap = ['field:Post.gap', 'table:gaps'];

  it.each([
    ['twice', ['field:Post.twice', ...throughGap]],
    ['next.twice', ['field:Post.twice', ...throughGap]],
    ['get_value("GAP")', throughGap],
    ['sort_array([self], "gap")', throughGap],
    ['filter([1], reader)', ['field:Post.reader', ...throughGap]],
    ['$tables["gaps"]', ['table:gaps', 'table:other']],
    ['let(all: $tables, all.gaps)', ['table:gaps', 'table:other']],
  ])('is marked by %s, whether computed or remembered', async (formula, marks) => {
    for (const time of ['computed', 'remembered']) {
      const trace = new Trace();
      await session.evaluate(formula, { self: new Post(1), trace });
      expect(trace.effects, time).toEqual(new Set(marks));
    }
  });

  it('brings a change of a table or a field into the next run', async () => {
    const fieldsWith = (margin) => ({
      Model: { base: 'lookup($tables.gaps, "kind", "tree", "gap")' },
      Spans: { needed: `model().base + ${margin}` },
    });
    const street = await streetOf({
      project: {
        tables: { gaps: 'gaps.csv' },
        fields: fieldsWith(1),
        reports: { gaps: { source: 'Spans', columns: { a: 'needed', b: 'needed * 10' } } },
      },
      files: { 'gaps.csv': [{ kind: 'tree', gap: 2 }] },
    });
    const rerun = async () => {
      await street.run();
      return street.rows('gaps').map(({ a, b }) => `${a} ${b}`);
    };
    expect(await rerun()).toEqual(['3 30', '3 30']);
    street.write('gaps.csv', [{ kind: 'tree', gap: 40 }]);
    expect(await rerun()).toEqual(['41 410', '41 410']);
    street.configure({ fields: fieldsWith(2) });
    expect(await rerun()).toEqual(['42 420', '42 420']);
  });
});

describe("a service's credential", () => {
  const SECRET = 'not-for-any-row-4f9c';
  const url = 'https://example.com/%ID%?key=%CREDENTIAL%';
  const link = 'make_url(authorize_service("photos"), map("ID", id))';

  it('is needed, and reaches no row, file or message', async () => {
    const street = await streetOf({
      project: {
        services: { photos: { url, credential: { env: 'PHOTOS_KEY' } } },
        reports: { links: { source: 'Poles', columns: { link } } },
      },
    });
    const run = (key) =>
      wayleave(['run', street.folder, '--workers', '1'], {
        env: { PHOTOS_KEY: key, WAYLEAVE_DEBUG: '1' },
      });

    expect((await run('')).code).toBe(1);
    expect(street.csv('links')).toMatch(/The credential of the service .*photos.* is not set/);

    const outcome = await run(SECRET);
    expect(outcome.code).toBe(0);
    expect(street.rows('links')[0].link).toBe('https://example.com/P1?key=%CREDENTIAL%');

    const failed = await wayleave(
      ['eval', `error(${link})`, '--project', street.folder, '--on', 'Poles:P1'],
      { env: { PHOTOS_KEY: SECRET } },
    );
    expect(failed.stderr).toContain('error: https://example.com/P1?key=%CREDENTIAL%');

    expect(JSON.stringify([outcome, failed])).not.toContain(SECRET);
    const files = readdirSync(street.folder, { recursive: true }).map((name) => street.path(name));
    expect(
      files.filter((file) => statSync(file).isFile() && readFileSync(file).includes(SECRET)),
    ).toEqual([]);

    expect((await run('')).code).toBe(1);
  });
});
