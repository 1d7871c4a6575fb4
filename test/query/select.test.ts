import { beforeAll, describe, expect, it } from 'vitest';
import { select } from '../../lib/query/select.ts';
import { collect } from '../support/network-files.ts';
import { sceneOf } from '../support/scene.ts';
import { databaseOf, lineOf, withTable } from './databases.ts';

const NOW = Date.parse('2026-05-13T09:00:00Z'); // A Wednesday.
const SEEN = ['2026-05-13T23:59:00Z', '2026-05-12', '2026-04-13', '2026-04-12', '2025-12-31', ''];
const network = {
  ...lineOf(
    6,
    (at) => ({ height: 9 + at, seen: SEEN[at - 1], n: at - 2 }),
    (at) => ({ section: at < 3 ? 'A' : 'B', voltage: at < 3 ? '400V' : '11kV' }),
  ),
  wires: ['S1', 'S2'].flatMap((span) =>
    [1, 2].map((sag) => ({ span, name: `W${sag}`, offset: sag, height: 9, sag })),
  ),
  files: { 'limits.csv': [{ id: 'low', gap: '4 ft' }] },
  project: {
    tables: { limits: 'limits.csv' },
    params: { spare: '2m' },
    fields: {
      Model: { tallest: 'max(Poles[].height)' },
      Spans: { rise: 'pole2.height - pole1.height' },
    },
    reports: {
      'pole tops': {
        source: 'Poles',
        columns: {
          'Top ft': { formula: 'top_z', unit: 'ft', dp: 1 },
          share: '1 / n',
          at: 'location',
        },
      },
    },
  },
};

let scene, db, rows, column;
beforeAll(async () => {
  scene = await sceneOf(network);
  ({ db, rows, column } = await databaseOf(scene, undefined, { now: NOW }));
});

describe('columns', () => {
  it.each([
    ['{{ 5m }}', 5],
    ['{{ 5m }}:string', '5m'],
    ['{{ n }}:boolean', true],
    ['{{ 1ft }}:number', 0.3048],
    ['{{ -2.5 }}:integer', -3],
    ['{{ "1.25" }}:DOUBLE', 1.25],
    ['{{ 0.1234 }}:percent', '12.34%'],
    ['{{ seen }}:date', '2026-05-13'],
    ['{{ "2026-05-13T01:00+02:00" }}:datetime', '2026-05-12T23:00:00.000Z'],
    ['{{ 90061001 }}:duration', '1d 1h 1m 1s 1ms'],
    ['{{ 90s }}:duration', '1m 30s'],
    ['{{ 1536 }}:bytes', '1.5 KB'],
    ['{{ 1048575 }}:bytes', '1 MB'],
    ['{{ null }}:bytes', null],
    ['{{ {a: {b: "}}"}}}}', { a: { b: '}}' } }],
    ['{{ height + $params.spare + $tables.limits[0].gap }}', 13.219],
    ['{{ model().tallest }}', 15],
  ])('shows %s', async (text, Formula1) => {
    expect(await rows(`SELECT ${text} FROM Poles LIMIT 1`)).toEqual([{ id: 'P1', Formula1 }]);
  });

  it('numbers the formulas that have no alias', async () => {
    expect(await rows('SELECT N, {{1}}, {{2}} AS `a b`, {{3}} FROM pole LIMIT 1')).toEqual([
      { n: -1, Formula1: 1, 'a b': 2, Formula2: 3 },
    ]);
  });

  it("follows parents, and reads the project's fields", async () => {
    const text = `SELECT span.POLE2.height, span.rise, span.section, span.section.ruling_span,
      span.pole1.location.x FROM Wires WHERE span.pole1.id = 'P2' LIMIT 1`;
    expect(Object.entries((await rows(text))[0])).toEqual([
      ['span.pole2.height', 12],
      ['span.rise', 1],
      ['span.section', 'A'],
      ['span.section.ruling_span', 50],
      ['span.pole1.location.x', 150_100],
    ]);
  });

  it('nests subqueries', async () => {
    const text = `SELECT id, (SELECT id, (SELECT MAX(sag) FROM Wires), (SELECT name FROM Cables
      WHERE sag > 1.5m) low FROM Spans LIMIT 1) FROM StrainSections WHERE id = 'A'`;
    expect(await rows(text)).toEqual([
      { id: 'A', Spans: [{ id: 'S1', Wires: [{ max_sag: 2 }], low: [{ name: 'W2' }] }] },
    ]);
  });

  it('takes an alias in WHERE, GROUP BY and ORDER BY', async () => {
    const odd = '{{ n % 2 != 0 }} odd';
    expect(await column(`SELECT id, ${odd} FROM Poles WHERE odd ORDER BY id DESC`)).toEqual([
      'P5',
      'P3',
      'P1',
    ]);
    expect(await rows(`SELECT ${odd}, SUM(height) h FROM Poles GROUP BY odd ORDER BY h`)).toEqual([
      { odd: true, h: 36 },
      { odd: false, h: 39 },
    ]);
  });
});

it.each([
  ['seen = today', [1]],
  ['seen = YESTERDAY', [2]],
  ['seen = last_n_days:30', [1, 2, 3]],
  ['seen < last_n_days:30', [4, 5]],
  ['seen = n_days_ago:31', [4]],
  ['seen = this_week', [1, 2]],
  ['seen = last_month', [3, 4]],
  ['seen <= last_year', [5]],
  ['seen != this_quarter', [5, 6]],
  ['seen = next_n_days:1', []],
  ['seen > 2026-05-14T00:00+01:00', [1]],
  ['seen IS NULL', [6]],
  ['height > 45ft', [5, 6]],
])('picks by %s', async (where, numbers) => {
  expect(await column(`SELECT id FROM Poles WHERE ${where}`)).toEqual(numbers.map((n) => `P${n}`));
});

describe('an error', () => {
  it('stays in its cell', async () => {
    expect(await rows('SELECT n, {{ 2 / n }} a FROM Poles LIMIT 2')).toEqual([
      { n: -1, a: -2 },
      { n: 0, a: null, _error: 'a: Division by zero.' },
    ]);
  });

  it.each(['', 'ORDER BY id', 'ORDER BY id LIMIT 5'])('in WHERE keeps the row %s', async (end) => {
    expect(await rows(`SELECT id FROM Poles WHERE {{ 2 / n }} > 1 ${end}`)).toEqual([
      { id: 'P2', _error: 'WHERE: Division by zero.' },
      { id: 'P3' },
    ]);
  });

  it('in WHERE is harmless when the rest decides', async () => {
    expect(await rows('SELECT id FROM Poles WHERE {{ 2 / n }} > 1 AND {{ n != 0 }}')).toEqual([
      { id: 'P3' },
    ]);
  });

  it('leaves a total unknown', async () => {
    const [row] = await rows('SELECT COUNT(), MIN({{ 2 / n }}) least FROM Poles');
    expect(row).toEqual({ count: 6, least: null, _error: expect.stringMatching(/P2.*by zero/) });
    expect(await column('SELECT COUNT() FROM Poles WHERE {{ 2 / n }} > 1')).toEqual([null]);
  });
});

it('looks up by id with no scan and no snapshot', async () => {
  const own = await sceneOf(network);
  const store = await own.store();
  let scans = 0;
  const watched = withTable(store, (method, [range], call) => {
    if (method === 'query' && /^records\/(Poles|Spans|Wires)/.test(range.pk) && !range.prefix)
      scans++;
    return call();
  });
  const { rows, change } = await databaseOf(own, watched);
  const text =
    "SELECT length, rise, {{ len(Cables) }} n FROM Spans WHERE id = 'S1' OR id IN ('S9')";
  expect(await rows(text)).toEqual([{ length: 50, rise: 1, n: 2 }]);
  expect(await rows("SELECT name FROM Wires WHERE sag > 1m AND span = 'S2'")).toEqual([
    { name: 'W2' },
  ]);
  await change(`UPDATE Poles SET height = "value + len(spans) * 1m" WHERE id = 'P2'`);
  expect([scans, await collect(store.blobs.list('snapshots/'))]).toEqual([0, []]);
  expect(await rows("SELECT {{ model().tallest }} t FROM Poles WHERE id = 'P1'")).toHaveLength(1);
  expect(scans).toBeGreaterThan(0);
});

it('takes up after a row', async () => {
  const text = 'SELECT id FROM Poles LIMIT 4 OFFSET 1';
  expect((await select(db, text)).resumable).toBe(true);
  expect(await rows(text, { resume: { after: 'P3', rows: 2 } })).toEqual([
    { id: 'P4' },
    { id: 'P5' },
  ]);
});

it("reads a report's last run, or an earlier one", async () => {
  const own = await sceneOf(network);
  await own.run();
  const { db, change, rows, column } = await databaseOf(own);
  await change('UPDATE Poles SET height = 20m WHERE n < 1');
  await own.run();
  const tall = (from) =>
    column(`SELECT id FROM ${from} WHERE \`top ft\` > 48 AND \`top ft\` > 14m`);
  expect(await tall('`Pole Tops`')).toEqual(['P1', 'P2', 'P6']);
  expect(await tall('`pole tops` AT RUN 1')).toEqual(['P6']);
  const [found] = await rows("SELECT *, pole.n FROM `pole tops` AT RUN 1 WHERE id = 'P2'");
  expect(found).toEqual({
    id: 'P2',
    'Top ft': 36.1,
    share: null,
    at: [150_100, 450_000],
    _coverage: null,
    _error: 'share: Division by zero.',
    'pole.n': 0,
  });
  expect(await rows('SELECT *, pole.n FROM `pole tops` AT RUN 1 LIMIT 1 OFFSET 1')).toEqual([
    found,
  ]);
  expect([...db.warnings]).toContain('Rows with an _error in pole tops: 1.');
});

it('reads LiDAR, and says where there is none', async () => {
  const ground = Array.from({ length: 61 * 21 }, (_, at) => ({
    x: 150_020 + (at % 61),
    y: 449_990 + Math.floor(at / 61),
    z: 0,
    classification: 2,
  }));
  const tree = { x: 150_051, y: 450_000, z: 6, classification: 5 };
  const poles = [1, 20].map((at) => lineOf(20).poles[at - 1]);
  const { db, rows, change } = await databaseOf(
    await sceneOf({ poles, points: [...ground, tree] }),
  );
  const text = 'SELECT id, {{ get_points("near", self, 3m, "veg") }} trees FROM Poles';
  expect(await rows(`${text} WHERE trees > 0`)).toEqual([{ id: 'P1', trees: 1, _coverage: 1 }]);
  expect([...db.warnings].join()).toMatch(/Without full LiDAR.*: P20\./);
  expect((await rows(text))[1]).toEqual({ id: 'P20', trees: 0, _coverage: 0 });
  const { outcomes } = await change(
    `UPDATE Poles SET height = "9m + len(get_points('a', self, 3m, 'veg')) * 2m"`,
  );
  expect(outcomes.map(({ changes, included }) => [changes[0].to, included._coverage])).toEqual([
    [11, 1],
    [9, 0],
  ]);
});

it('goes through five parents, and finds the wires of a construction', async () => {
  const project = {
    constructions: { flat: { wires: { L: { offset: '-1m', drop: '1m' } } } },
    network: { defaults: { construction: 'flat', sag: '1m' } },
    fields: { Spans: { next: 'pole2.spans[-1]' } },
  };
  const { rows } = await databaseOf(await sceneOf({ ...lineOf(7), project }));
  const text = `SELECT next.next.next.next.pole2.id far, (SELECT id, z1, {{ sag }} FROM Wires)
    FROM Spans WHERE id = 'S1'`;
  expect(await rows(text)).toEqual([{ far: 'P6', Wires: [{ id: 'S1/L', z1: 9, Formula1: 1 }] }]);
});

it("loads the project's visibility list again only when it changes", async () => {
  const own = await sceneOf({
    ...lineOf(2),
    project: { visibility: [{ label: 'a' }, { label: 'b' }] },
  });
  const shown = async () =>
    (await databaseOf(own)).column('SELECT label FROM PointCloudVisibilityConfig WHERE NOT hidden');
  await (
    await databaseOf(own)
  ).change("UPDATE PointCloudVisibilityConfig SET hidden = true WHERE label = 'a'");
  expect(await shown()).toEqual(['b']);
  own.configure({ visibility: [{ label: 'a' }, { label: 'c' }] });
  expect(await shown()).toEqual(['a', 'c']);
});
