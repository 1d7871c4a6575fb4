import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { sceneOf } from '../support/scene.ts';
import { databaseOf } from './databases.ts';

// Each piece is a pair: ours, and the same in SQL. Our conditions are never null, so SQL's say so.
const WORDS = ['ash', 'Ash', 'asp', 'elm', 'oak', "o'k", 'a_h', 'a%'];
const DAYS = ['2025-12-31', '2026-01-01', '2026-01-02', '2026-03-01'];
const orEmpty = (values) => fc.option(values, { nil: '', freq: 6 });
const small = fc.integer({ min: -4, max: 4 });
const ROWS = fc
  .sample(
    fc.record({
      n: orEmpty(small),
      m: orEmpty(small.map((value) => value / 4)),
      gap: orEmpty(small.map((value) => `${value * 250}mm`)),
      tree: orEmpty(fc.constantFrom(...WORDS)),
      cut: orEmpty(fc.boolean()),
      due: orEmpty(fc.constantFrom(...DAYS)),
    }),
    { seed: 7, numRuns: 150 },
  )
  .map((row, at) => ({ id: `R${String(at).padStart(3, '0')}`, ...row }));

const same = (text) => [text, text];
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const plain = fc.constantFrom(same('n'), same('m'), ['{{n * m}}', '(n * m)']);
const number = small.map((value) => same(String(value / 2)));
const sides = [
  [plain, fc.oneof(number, plain)],
  [fc.constant(same('gap')), small.map((value) => [`${value * 25}cm`, String(value / 4)])],
  [fc.constant(same('tree')), fc.constantFrom(...WORDS).map((word) => same(quoted(word)))],
  [fc.constant(same('cut')), fc.boolean().map((value) => same(String(value)))],
  [fc.constant(same('due')), fc.constantFrom(...DAYS).map((day) => [day, quoted(day)])],
];
const NULL_SAFE = { '=': 'IS NOT DISTINCT FROM', '!=': 'IS DISTINCT FROM' };
const compared = (a, sign, b) => [
  `${a[0]} ${sign} ${b[0]}`,
  `coalesce(${a[1]} ${NULL_SAFE[sign] ?? sign} ${b[1]}, false)`,
];
const signs = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');
const simple = fc.oneof(
  ...sides.flatMap(([left, given]) => {
    const right = fc.oneof({ arbitrary: given, weight: 6 }, fc.constant(same('null')));
    const list = fc.array(right, { minLength: 1, maxLength: 3 });
    return [
      fc.tuple(left, signs, right).map(([a, sign, b]) => compared(a, sign, b)),
      fc.tuple(right, signs, left).map(([a, sign, b]) => compared(a, sign, b)),
      fc
        .tuple(left, fc.constantFrom('', 'NOT'), list)
        .map(([a, not, values]) => [
          `${a[0]} ${not} IN (${values.map(([ours]) => ours)})`,
          `${not} (${values.map((b) => compared(a, '=', b)[1]).join(' OR ')})`,
        ]),
    ];
  }),
  fc
    .array(fc.constantFrom('a', 'S', 'h', 'k', '%', '%', '_', '\\_', '\\%'), { maxLength: 3 })
    .map((parts) => quoted(parts.join('')))
    .map((text) => [`tree LIKE ${text}`, `coalesce(tree ILIKE ${text} ESCAPE '\\', false)`]),
  fc
    .subarray(ROWS.slice(0, 9), { minLength: 1 })
    .map((rows) => same(`id IN (${rows.map(({ id }) => quoted(id))})`)),
  small.map((n) => [
    `m IN (SELECT m FROM t WHERE n = ${n} AND cut)`,
    `coalesce(m IN (SELECT m FROM t WHERE n = ${n} AND cut), false)`,
  ]),
);
const both = (make) => (parts) => [0, 1].map((side) => make(...parts.map((part) => part[side])));
const { condition } = fc.letrec((tie) => {
  const [part, word] = [tie('condition'), fc.constantFrom(same('AND'), same('OR'))];
  return {
    condition: fc.oneof(
      { maxDepth: 3 },
      simple,
      fc.tuple(part, word, part).map(both((a, join, b) => `${a} ${join} ${b}`)),
      fc.tuple(part).map(both((a) => `(${a})`)),
      fc.tuple(part).map(both((a) => `NOT ${a}`)),
    ),
  };
});
const FIELDS = ['n', 'm', 'gap', 'tree', 'cut', 'due'];
const ordering = (names) =>
  fc
    .tuple(
      fc.constantFrom(...names),
      fc.constantFrom('', 'ASC', 'DESC'),
      fc.constantFrom('', 'NULLS FIRST', 'NULLS LAST'),
    )
    .map(([name, way, nulls]) => [
      `${name} ${way} ${nulls}`,
      `${name} ${way} ${nulls || (way === 'DESC' ? 'NULLS LAST' : 'NULLS FIRST')}`,
    ]);
const cut = fc.constantFrom('', 'LIMIT 0', 'LIMIT 7', 'LIMIT 20 OFFSET 5', 'OFFSET 3').map(same);

let rows, duck, connection;
beforeAll(async () => {
  const scene = await sceneOf({ files: { 't.csv': ROWS }, project: { tables: { t: 't.csv' } } });
  ({ rows } = await databaseOf(scene));
  duck = await DuckDBInstance.create(':memory:', { threads: '1' });
  connection = await duck.connect();
  await connection.run(
    `CREATE TABLE t AS SELECT id, n::DOUBLE n, m::DOUBLE m, replace(gap, 'mm', '')::DOUBLE / 1000 gap,
       tree, cut::BOOLEAN cut, due FROM read_csv(${quoted(scene.path('t.csv'))}, all_varchar = true)`,
  );
});
afterAll(() => (connection.closeSync(), duck.closeSync()));

async function agree([ours, sql]) {
  const tidy = (row) =>
    Object.values(row).map((cell) =>
      typeof cell === 'number' || typeof cell === 'bigint' ? +Number(cell).toFixed(9) + 0 : cell,
    );
  const expected = (await connection.runAndReadAll(sql)).getRowObjects();
  expect((await rows(ours)).map(tidy), ours).toEqual(expected.map(tidy));
  return expected.length;
}

async function holdsFor(statements, numRuns) {
  let answered = 0;
  const property = fc.asyncProperty(statements, async (pair) => {
    if ((await agree(pair)) > 0) answered++;
  });
  await fc.assert(property, { seed: 11, numRuns });
  expect(answered).toBeGreaterThan(numRuns / 3);
}

it('filters, orders and cuts as DuckDB does', () =>
  holdsFor(
    fc
      .tuple(condition, ordering(FIELDS), ordering(FIELDS), cut)
      .map(
        both((where, a, b, end) => `SELECT * FROM t WHERE ${where} ORDER BY ${a}, ${b}, id ${end}`),
      ),
    250,
  ));

it('groups and totals as DuckDB does', () => {
  const TOTALS = `COUNT(*) a, COUNT(tree) b, SUM(n) c, AVG(m) d, MIN(gap) e, MAX(tree) f, SUM(gap) g`;
  const keys = fc
    .shuffledSubarray(FIELDS, { minLength: 1, maxLength: 2 })
    .map((names) => same(names.join()));
  const having = fc
    .constantFrom('', 'HAVING COUNT(*) > 3', 'HAVING MAX(m) >= 1 OR a = 1')
    .map(same);
  const grouped = fc.tuple(condition, keys, having, ordering([...'abcefg']), cut).map(
    both(
      (where, by, having, order, end) =>
        `SELECT ${by}, ${TOTALS} FROM t WHERE ${where} GROUP BY ${by} ${having}
         ORDER BY ${order}, ${by.replace(/\w+/g, '$& NULLS LAST')} ${end}`,
    ),
  );
  const whole = fc.tuple(condition).map(both((where) => `SELECT ${TOTALS} FROM t WHERE ${where}`));
  return holdsFor(fc.oneof(grouped, grouped, whole), 150);
});
