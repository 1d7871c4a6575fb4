// A dataload and its input, as people and their programs save them.
import { expect, test } from 'vitest';
import { embeddedYard } from './embedded-yard.ts';

const ROWS = 'id,height,owner,cost\nP1,9,Réseau,3\nP2,8,Sud,4\n';
const DATALOAD = `steps:
  - { update: Poles, from: in.csv }
  - export: SELECT id, height, cost FROM Poles WHERE owner = 'Réseau'
    to: out.csv
`;

async function exported(rows, dataload = DATALOAD) {
  const yard = await embeddedYard({ files: { 'in.csv': rows } });
  const { cause, warnings } = await yard.load(dataload);
  expect(cause).toBeUndefined();
  return { text: yard.text('out.csv'), warnings };
}

test.each([
  ['accents apart from their letters, in the input', ROWS.normalize('NFD'), DATALOAD],
  ['accents apart from their letters, in the dataload', ROWS, DATALOAD.normalize('NFD')],
  ['a row of units with a currency', ROWS.replace('\n', '\n,m,,$\n'), DATALOAD],
])('the result is the same with %s', async (_, rows, dataload) => {
  expect(await exported(rows, dataload)).toEqual({
    text: 'id,height,cost\nP1,9,3\n',
    warnings: [],
  });
});

test('an input with only a header is warned of, and later steps still know its fields', async () => {
  expect(await exported('id,height,owner,cost\n')).toEqual({
    text: 'id,height,cost\n',
    warnings: ['in.csv has no rows.'],
  });
});

test.each(['(4)', '4-'])("an accountant's %s is never read as 4", async (cost) => {
  const { warnings } = await exported(ROWS.replace('Sud,4', `Sud,${cost}`));
  expect(warnings).toEqual([
    expect.stringContaining(`in.csv:3: "${cost}" makes all of "cost" text`),
  ]);
});

test.each(['13/02/2024', '02/13/2024', '13.02.2024', '45335'])(
  'the date %s is refused by another format, not guessed',
  async (seen) => {
    const step = { update: 'Poles', mapping: { seen: { date_format: 'yyyy-MM-dd' } } };
    const { failures } = await (await embeddedYard()).loadRows(step, [{ id: 'P1', seen }]);
    expect(failures).toEqual([expect.stringContaining(`"${seen}" is not a date in the form`)]);
  },
);
