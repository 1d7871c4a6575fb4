import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OverlayTable } from '../../lib/dataload/dry-run/overlay-table.ts';
import { queryAll } from '../../lib/storage/table.ts';
import { embeddedYard } from './embedded-yard.ts';

test('a dry run foretells the real one, step on step, and changes nothing', async () => {
  const files = {
    'new.csv': 'id,x,y,height\nN,150000,450040,9\n',
    'to.csv': 'from,to\nN,P1\nN,Q\n',
  };
  const yard = await embeddedYard({ files });
  await yard.load({ export: 'SELECT id FROM Poles', to: 'first.csv' });
  const steps = [
    { insert: 'Poles', from: 'new.csv' },
    { insert: 'Spans', from: 'to.csv' },
    { sql_update: 'UPDATE Poles SET height = "value * 2" WHERE height < 12m' },
    { export: 'SELECT id FROM Spans WHERE pole1.height > 15m', to: 'tall.csv' },
    { hard_delete: 'Spans', from: 'tall.csv' },
  ];
  const everything = async () => [
    await yard.all('Poles', 'everything'),
    await yard.all('Spans', 'everything'),
    readdirSync(yard.folder, { recursive: true }),
    (await yard.store.table.query({ pk: 'dataload#load' })).items,
  ];
  const before = await everything();
  const dry = await yard.load(steps, { dryRun: true });
  expect(await everything()).toEqual(before);

  const real = await yard.load(steps);
  const outcome = ({ steps }) => steps.map(({ rows, failures }) => ({ rows, failures }));
  expect(outcome(dry)).toEqual(outcome(real));
  expect(dry.steps.at(-1).rows).toEqual({ deleted: 2 });
});

test('an overlay pages like one table that had all the writes', async () => {
  const [base, scratch] = [(await embeddedYard()).store.table, (await embeddedYard()).store.table];
  const overlay = new OverlayTable(base, scratch);
  const keys = fc.subarray([...'abcdefghij']);
  let round = 0;
  const paging = [fc.integer({ min: 1, max: 4 }), fc.boolean()];
  const property = fc.asyncProperty(keys, keys, keys, ...paging, async (...given) => {
    const [below, put, gone, limit, descending] = given;
    const pk = `p${round++}`;
    const itemsOf = (names, data) => names.map((sk) => ({ pk, sk, data }));
    await base.write({ put: itemsOf(below, 'old') });
    await overlay.write({ put: itemsOf(put, null) });
    await overlay.write({ delete: itemsOf(gone) });
    const left = [...new Set([...below, ...put])].filter((sk) => !gone.includes(sk)).sort();
    const found = [];
    for await (const item of queryAll(overlay, { pk, limit, descending })) found.push(item);
    expect(descending ? found.reverse() : found).toEqual(
      left.map((sk) => ({ pk, sk, data: put.includes(sk) ? null : 'old' })),
    );
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});
