// The examples of formula columns and of SQL updates and deletes, for poles and spans.
import { afterEach, beforeAll, expect, it } from 'vitest';
import { sceneOf } from '../support/scene.ts';
import { describeEachStore } from '../support/stores.ts';
import { databaseOf, lineOf, withSmallPages } from './databases.ts';

const COUNT = 120;
const network = lineOf(
  COUNT,
  (at) => ({
    label: `  pole ${at} `,
    cost: 100 * at,
    circuits: at % 4,
    erected: '2020-01-01',
    inspected: `2020-01-${String(1 + (at % 28)).padStart(2, '0')}`,
    climb_ms: at % 10 === 0 ? '' : 18_183_000 - 1000 * (at - 1),
    street: at % 3 === 0 ? '' : `Street ${at}`,
    town: at % 3 === 0 ? '' : 'Assen',
    depot_street: `Depot ${at}`,
    depot_town: 'Emmen',
    email: at % 2 === 0 ? 'even@example.com' : 'odd@example.com',
    url: at === 1 ? 'https://example.com/1' : '',
    seen: '',
  }),
  (at) => ({ active: at % 5 === 0, street: at === 1 ? 'Kept' : '', town: '' }),
);
const numberOf = ({ id }) => Number(id.slice(1));

describeEachStore('the reference examples', ({ newStore }) => {
  let rows, column, change;
  let laterPages = 0;
  beforeAll(async () => {
    const scene = await sceneOf({
      ...network,
      files: { 'notes.csv': network.poles.map(({ id, street }) => ({ id, street })) },
      project: { tables: { notes: { file: 'notes.csv' } } },
    });
    const store = withSmallPages(await newStore(), ({ next }) => (laterPages += next ? 1 : 0));
    ({ rows, column, change } = await databaseOf(scene, store));
    laterPages = 0;
  });
  afterEach(() => {
    expect(laterPages).toBeGreaterThan(0);
    laterPages = 0;
  });
  const everyRow = async (text, count, expected) => {
    const found = await rows(text);
    expect(found).toHaveLength(count);
    for (const row of found) expect(row).toMatchObject(expected(numberOf(row), row));
    return found;
  };

  it('counts the days between two dates', async () => {
    await everyRow(
      `SELECT Id, Erected, Inspected, {{diff_date(Inspected, erected, 'days')}}:number DateDiff
       FROM Poles LIMIT 100`,
      100,
      (at) => ({ erected: '2020-01-01', DateDiff: at % 28 }),
    );
    await everyRow(
      `SELECT CreatedDate, Id, LastModifiedDate,
         {{ diff_date(LastModifiedDate, CreatedDate, 'days') }}:number Untouched FROM Poles LIMIT 100`,
      100,
      (_, row) => ({ LastModifiedDate: row.CreatedDate, Untouched: 0 }),
    );
  });

  it('works out a tenth', () =>
    everyRow('SELECT Id, Cost, {{Cost * 0.1}}:number Tax FROM Poles LIMIT 100', 100, (at) => ({
      Tax: 10 * at,
    })));

  it('changes case', () =>
    everyRow('SELECT Id, Email, {{upper(Email)}} UpperName FROM Poles LIMIT 100', 100, (at) => ({
      UpperName: at % 2 ? 'ODD@EXAMPLE.COM' : 'EVEN@EXAMPLE.COM',
    })));

  it('divides where it can', () =>
    everyRow(
      `SELECT Id, Cost, Circuits, {{Cost / Circuits}}:number PerCircuit FROM Poles
       WHERE Circuits > 0 LIMIT 100`,
      90,
      (at) => ({ PerCircuit: expect.closeTo((100 * at) / (at % 4), 8) }),
    ));

  it('shows a duration', async () => {
    const found = await rows(
      `SELECT Climb_ms, {{ Climb_ms}}:duration Climb FROM Poles where Climb_ms != null
       ORDER BY Climb_ms DESC`,
    );
    expect(found).toHaveLength(108);
    expect([found[0].Climb, found.at(-1).Climb]).toEqual(['5h 3m 3s', '5h 1m 5s']);
  });

  it('has formula columns in a subquery', () =>
    everyRow(
      'SELECT id, (SELECT id, {{length / 2}} half FROM Spans ORDER BY id DESC LIMIT 1) FROM Poles',
      COUNT,
      (at) => ({ Spans: [{ id: `S${Math.min(at, COUNT - 1)}`, half: 25 }] }),
    ));

  it('blanks a field', async () => {
    await change('update poles set depot_town = null where town = null');
    await everyRow('SELECT id, depot_town FROM Poles', COUNT, (at) => ({
      depot_town: at % 3 === 0 ? null : 'Emmen',
    }));
  });

  it.each([true, false])("sets %s by a parent's field", async (value) => {
    await change(`update spans set active = ${value} where pole1.email = 'even@example.com';`);
    await everyRow('SELECT id, active FROM Spans', COUNT - 1, (at) => ({
      active: at % 2 === 0 ? value : at % 5 === 0,
    }));
  });

  it('sets text', async () => {
    await change("update poles set url = 'https://example.com' where url = null;");
    await everyRow('SELECT id, url FROM Poles', COUNT, (at) => ({
      url: at === 1 ? 'https://example.com/1' : 'https://example.com',
    }));
  });

  it('sets a number', async () => {
    await change("update poles set cost = 10000 where depot_street = 'Depot 7';");
    expect(await column('SELECT id FROM Poles WHERE cost = 10000 ORDER BY id')).toEqual([
      'P7',
      'P100',
    ]);
  });

  it('sets a date and a time', async () => {
    await change("update poles set erected = '1980-01-01' where email = 'odd@example.com'");
    await change("update poles set seen = '1980-01-01T10:10:10Z' where email = 'odd@example.com'");
    await everyRow(
      'SELECT id FROM Poles WHERE erected = 1980-01-01 AND seen = 1980-01-01',
      60,
      (at) => ({
        id: `P${at | 1}`,
      }),
    );
    expect(await column('SELECT COUNT() FROM Poles WHERE seen > 1980-01-01T10:10:10Z')).toEqual([
      0,
    ]);
  });

  it("copies a parent's fields", async () => {
    await change('update spans set street = pole1.street, town = pole1.town where street = null');
    await everyRow("SELECT id, street, town FROM Spans WHERE id != 'S1'", COUNT - 2, (at) =>
      at % 3 === 0 ? { street: null, town: null } : { street: `Street ${at}`, town: 'Assen' },
    );
    expect(await column("SELECT street FROM Spans WHERE id = 'S1'")).toEqual(['Kept']);
  });

  it('copies other fields', async () => {
    await change('update poles set street = depot_street, town = email where street = null');
    await everyRow('SELECT id, street, town FROM Poles', COUNT, (at) =>
      at % 3 === 0
        ? { street: `Depot ${at}`, town: network.poles[at - 1].email }
        : { street: `Street ${at}`, town: 'Assen' },
    );
  });

  it('trims with a formula', async () => {
    await change(`update poles set label = "' ' & value & ' '"`);
    await change('//Trims the labels\nupdate poles set label = "value.trim()"');
    await everyRow('SELECT id, label FROM Poles', COUNT, (at) => ({ label: `pole ${at}` }));
  });

  it('adds five per cent', async () => {
    await change(`update poles set height = "value.get() * 1.05" where email = 'odd@example.com'`);
    await everyRow('SELECT id, height FROM Poles', COUNT, (at) => ({ height: at % 2 ? 10.5 : 10 }));
  });

  const counts = async () => {
    const count = (scope) => column(`SELECT COUNT() FROM notes USING SCOPE ${scope}`);
    return (await Promise.all(['live', 'deleted', 'everything'].map(count))).flat();
  };
  // Yesterday too, in case the test runs across midnight.
  const MADE_TODAY = 'createddate = today or createddate = yesterday';

  it('deletes the rows with an empty field', async () => {
    await change('delete from notes where street = null');
    expect(await counts()).toEqual([80, 40, 120]);
  });

  it('deletes what was made today, and brings it back', async () => {
    expect((await change('delete from notes where createddate > today')).outcomes).toEqual([]);
    await change(`delete from notes where ${MADE_TODAY};`);
    expect(await counts()).toEqual([0, 120, 120]);
    await change('undelete from notes where street != null');
    expect(await counts()).toEqual([80, 40, 120]);
  });

  it('deletes for good', async () => {
    await change(`delete hard from notes where ${MADE_TODAY};`);
    expect(await counts()).toEqual([0, 40, 40]);
    await change('delete hard from notes using scope deleted');
    expect(await counts()).toEqual([0, 0, 0]);
  });
});
