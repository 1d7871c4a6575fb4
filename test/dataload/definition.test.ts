import { expect, test } from 'vitest';
import { embeddedYard } from './embedded-yard.ts';

const FIRST = 'steps:\n  - sql_update: UPDATE Poles SET height = 1m\n';

test.each([
  ['  - upsrt: Poles', /:3:5: steps.1: A step needs one of .*upsert/],
  ['  - { update: Poles, delete: Poles }', /:3:5: .*has update and delete/],
  ['  - update: Poles', /:3:5: steps.1.from: This key is missing/],
  ['  - update: Pols\n    from: in.csv', /:3:5: .*no editable records.*Poles/],
  ['  - update: Poles\n    from: in.csv\n    maping: {}', /:5:5: .*Unknown key.*mapping/],
  ['  - update: Poles\n    from: { fle: in.csv }', /:4:13: .*Unknown key.*file/],
  ['  - update: Poles\n    from: https://example.com/a.csv', /:4:5: .*or an s3:/],
  ['  - update: Poles\n    from: in.csv\n    where: 1 + uper(id)', /:5:16: .*upper/],
  ['  - update: Poles\n    from: in.csv\n    mapping: { a: { unit: fet } }', /:5:21: .*a unit/],
  ['  - sql_update: DELETE FROM Poles', /:3:5: .*Expected UPDATE, not DELETE/],
  ['  - export: SELECT id FORM Poles\n    to: a.csv', /:3:2\d: steps.1.export: /],
  ['  - export: SELECT id FROM Poles\n    to: a.xlsx', /:4:5: .*\.csv file/],
  ['  - export_files: plan\n    to: out', /:3:5: .*data_files/],
  ['  - { name: 1-SQL_update, sql_delete: DELETE FROM Spans }', /:3:7: .*Another step/],
  ['on_upload: in.csv', /:3:1: on_upload: No step reads/],
  ['notfy: {}', /:3:1: .*notify/],
])('a mistake is located, and no step runs: %s', async (rest, message) => {
  const yard = await embeddedYard();
  const refusal = await yard.load(FIRST + rest).catch((error) => error);
  expect(refusal.name).toBe('InvalidProjectError');
  expect(refusal.message).toMatch(message);
  expect(await yard.all('Poles')).toEqual({});
});

test.each([
  ['mapping: { height: HIEGHT }', /:4:16: .*in.csv: There is no column "HIEGHT".*height/],
  ['mapping: { location: height }', /:4:16: .*location is worked out/],
  ['mapping: { x: height }', /x and y go together/],
  ['mapping: { wood: { default: Oak } }', /:4:33: .*write text as '"Oak"'/],
  ['where: heigt > 1', /:4:12: .*heigt.*height/],
  ['other_columns: skip', /:3:5: .*No column of in.csv holds the id/],
  ['mapping: { id: { lookup: { parent: Poles, match: tga } } }', /:4:47: .*no field "tga"/],
])('a mistake that depends on the input fails its step: %s', async (line, message) => {
  const yard = await embeddedYard({ files: { 'in.csv': 'id,height\nP1,20\n' } });
  const { cause } = await yard.load(`steps:\n  - update: Poles\n    from: in.csv\n    ${line}`);
  expect(cause).toMatch(message);
  expect((await yard.all('Poles')).P1.height).toBe(11);
});

test('keys that commenting out has left empty are no mistake', async () => {
  const yard = await embeddedYard({ files: { 'in.csv': 'id,height\nP1,20\n' } });
  const text = 'notify:\nsteps:\n  - update: poles\n    from: .\\in.csv\n    mapping:\n';
  expect((await yard.load(text)).steps[0].rows).toEqual({ updated: 1 });
});
