// Each kind of step, and each statement of the dataload reference, restated for poles and spans.
import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { describeEachStore } from '../support/stores.ts';
import { polesOf, range, spansOf, yardOf } from './yard.ts';

const COUNT = 96;
const ids = (rows) => rows.map(({ id }) => id).sort();

describeEachStore('dataload steps', ({ newStore, kind, emulators }) => {
  let yard;
  let laterPages = 0;
  const poles = polesOf(COUNT).map((pole, at) => ({
    ...pole,
    owner: at % 3 ? 'north@example.com' : 'south@example.com',
    street: at % 2 ? '' : `Street ${at}`,
    district: at % 4 ? `District ${at}` : '',
    access_street: `Lane ${at}`,
    access_district: `Side ${at}`,
    ...(at === 1 && {
      active: false,
      checked: false,
      cost: 1,
      planted: '2001-02-03',
      seen: 'never',
    }),
    url: at % 2 ? '' : 'https://example.com/old',
  }));
  const spans = spansOf(COUNT - 1).map((span, at) => ({
    ...span,
    street: at % 2 ? '' : 'Own',
    district: '',
  }));
  const polesWhere = (wanted) => ids(poles.filter(wanted));
  const holding = async (type, wanted) => ids(Object.values(await yard.all(type)).filter(wanted));
  const run = async (step) => {
    const { cause, steps } = await yard.load(step, { rowsInPart: 25 });
    expect(cause).toBeUndefined();
    return steps[0];
  };

  beforeAll(async () => {
    const store = await newStore();
    // Pages of two items, so that every partition of a scan has several.
    const table = Object.create(store.table);
    for (const name of ['get', 'getMany', 'put', 'delete', 'write']) {
      table[name] = store.table[name].bind(store.table);
    }
    table.query = (asked) => {
      laterPages += Number(asked.after !== undefined);
      return store.table.query({ ...asked, limit: Math.min(asked.limit ?? 2, 2) });
    };
    const files = {
      'plans/yard.dxf': Buffer.from([0, 255, 13, 10]),
      'plans/mast.obj': 'v 0 0 0\n',
    };
    const project = { data_files: { '../yard': 'plans/yard.dxf', mast: 'plans/mast.obj' } };
    yard = yardOf({ ...store, table }, { poles, spans, files, project });
  });

  test('export, with a parent field, split by the number of records', async () => {
    const query = 'SELECT id, pole1.tag FROM Spans';
    const step = await run({ export: query, to: 'out/spans.csv', split: 40 });
    const parts = step.outputs.map((path) => yard.csv(path));
    expect(parts.map((rows) => rows.length)).toEqual([40, 40, 15]);
    expect(parts.flat().map(Object.values).sort()).toEqual(
      range(COUNT - 1)
        .map((n) => [`S${n}`, `T-${n}`])
        .sort(),
    );
    expect(laterPages).toBeGreaterThan(16);

    await run({ export: `${query} LIMIT 41`, to: 'out/spans.csv', split: 40 });
    expect(readdirSync(yard.path('out'))).toEqual(['spans-0001.csv', 'spans-0002.csv']);
  });

  test("export of an earlier job's parts into one file, with a mapping", async () => {
    const mapping = { Span: 'id' };
    await run({ export_results: { job: 1, step: '1-export' }, to: 'all.csv', mapping });
    expect(yard.text('all.csv').split('\n')[0]).toMatch(/^Span,pole1\.tag$/i);
    expect(ids(yard.csv('all.csv').map(({ Span }) => ({ id: Span })))).toEqual(ids(spans));
  });

  test('export of stored files, byte for byte and within the folder', async () => {
    const step = await run({ export_files: '*', to: 'copies' });
    expect(readdirSync(yard.path('copies'))).toEqual(['_._yard.dxf', 'mast.obj']);
    expect(yard.text(step.outputs[0])).toBe(yard.text('plans/yard.dxf'));
  });

  test('insert, update, upsert, delete and hard delete', async () => {
    const added = range(60).map((n) => ({ id: `N${n}`, x: 160_000 + n, y: 450_000, height: 9 }));
    const apply = async (step, rows) => (await yard.loadRows(step, rows, { rowsInPart: 25 })).rows;
    expect(await apply({ insert: 'Poles' }, added.slice(0, 50))).toEqual({ inserted: 50 });
    const taller = added.map(({ id }) => ({ id, height: 12 }));
    expect(await apply({ update: 'Poles' }, taller.slice(20))).toEqual({ updated: 30, failed: 10 });
    expect(await apply({ upsert: 'Poles' }, added)).toEqual({
      unchanged: 20,
      updated: 30,
      inserted: 10,
    });
    expect(await apply({ delete: 'Poles' }, taller)).toEqual({ deleted: 60 });
    expect(await apply({ hard_delete: 'Poles' }, taller.slice(1))).toEqual({ deleted: 59 });
    expect(Object.values(await yard.all('Poles', 'deleted'))).toEqual([added[0]]);
    expect(await holding('Poles', () => true)).toEqual(ids(poles));
  });

  const south = ({ owner }) => owner === 'south@example.com';
  const bySouth = "where owner = 'south@example.com'";
  test.each([
    [
      'null',
      'street = null where district = null',
      ({ district }) => !district,
      'street',
      undefined,
    ],
    ['true', `active = true ${bySouth}`, south, 'active', true],
    ['false', `active = false ${bySouth}`, south, 'active', false],
    [
      'text',
      "url = 'https://example.com' where url = null",
      ({ url }) => !url,
      'url',
      'https://example.com',
    ],
    ['a number', "cost = 10000 where tag = 'T-7';", ({ id }) => id === 'P7', 'cost', 10_000],
    ['a date', `planted = '1980-01-01' ${bySouth}`, south, 'planted', '1980-01-01'],
    ['a time', `seen = '1980-01-01T10:10:10Z' ${bySouth}`, south, 'seen', '1980-01-01T10:10:10Z'],
  ])('SQL update to %s', async (_, clauses, isPicked, field, value) => {
    const before = await yard.all('Poles');
    await run({ sql_update: `update poles set ${clauses}` });
    for (const pole of poles) if (isPicked(pole)) before[pole.id][field] = value;
    expect(await yard.all('Poles')).toEqual(before);
  });

  test('SQL update from other fields', async () => {
    const bare = await holding('Poles', ({ street }) => !street);
    await run({
      sql_update:
        'update poles set street = access_street, district = access_district where street = null',
    });
    const isCopy = (pole) =>
      pole.street === pole.access_street && pole.district === pole.access_district;
    expect(await holding('Poles', isCopy)).toEqual(bare);
    expect(bare).toHaveLength(72);
  });

  test("SQL update from a parent's fields", async () => {
    await run({
      sql_update:
        'update spans set street = pole1.street, district = pole1.district where street = null',
    });
    const [allPoles, allSpans] = [await yard.all('Poles'), await yard.all('Spans')];
    for (const { id, street, pole1 } of spans) {
      expect(allSpans[id].street).toBe(street || allPoles[pole1].street);
      expect(allSpans[id].district).toBe(street ? undefined : allPoles[pole1].district);
    }
  });

  test('SQL update by formulas', async () => {
    await run({ sql_update: `update poles set tag = "'  ' & value & ' '" ${bySouth}` });
    const step = await run({ sql_update: 'update poles set tag = "value.trim()"' });
    expect(step.rows).toEqual({ updated: 32, unchanged: 64 });
    await run({ sql_update: `update poles set height = "value.get() * 1.05" ${bySouth}` });
    const found = await yard.all('Poles');
    for (const pole of poles) {
      expect(found[pole.id].tag).toBe(pole.tag);
      expect(found[pole.id].height).toBeCloseTo(pole.height * (south(pole) ? 1.05 : 1), 9);
    }
  });

  test('SQL update with include fields, scope, order, limit and offset', async () => {
    const step = await run({
      sql_update: `update poles include fields tag set checked = true
        using scope live where x > 150100m order by x desc limit 30 offset 2`,
    });
    const picked = poles.toReversed().slice(2, 32);
    expect(await holding('Poles', ({ checked }) => checked)).toEqual(ids(picked));
    expect(yard.csv(step.succeededFile).map((row) => [row._id, row._old_tag, row.checked])).toEqual(
      picked.map(({ id, tag }) => [id, tag, 'true']),
    );
  });

  test('SQL delete, by a date word and by an empty field, and hard', async () => {
    const refused = await run({ sql_delete: `delete from poles ${bySouth}` });
    expect(ids(yard.csv(refused.failedFile))).toEqual(polesWhere(south));
    expect(refused.failures[0]).toMatch(/still carries "S1"/);

    const bare = await holding('Spans', ({ district }) => !district);
    await run({ sql_delete: 'delete from spans where district = null' });
    expect(Object.keys(await yard.all('Spans', 'deleted')).sort()).toEqual(bare);
    const recent = 'where createddate >= yesterday';
    await run({ sql_delete: `delete hard from spans ${recent} order by id limit 10;` });
    const rest = await run({ sql_delete: `delete from spans ${recent};` });
    expect(rest.rows).toEqual({ deleted: COUNT - 11 - bare.length });
    expect(await yard.all('Spans')).toEqual({});
    expect(Object.keys(await yard.all('Spans', 'deleted'))).toHaveLength(COUNT - 11);
  });

  test.runIf(kind === 'aws')('inputs, outputs and results may be in S3', async () => {
    await emulators.createBucket('exchange');
    const { steps } = await yard.load(`
      results: s3://exchange/results
      steps:
        - { export: SELECT id FROM Poles, to: s3://exchange/a b/ids.csv }
        - { update: Poles, from: s3://exchange/a b/ids.csv, mapping: { round: { formula: 2 } } }
    `);
    expect(steps[1].rows).toEqual({ updated: COUNT });
    expect(steps[1].failedFile).toMatch(
      /^s3:\/\/exchange\/results\/load-\d+\/2-update.failed.csv$/,
    );
  });
});
