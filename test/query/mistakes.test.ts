import { beforeAll, expect, it } from 'vitest';
import { StatementError } from '../../lib/query/statement-error.ts';
import { parseStatement } from '../../lib/query/syntax/parse.ts';
import { likeMatcher } from '../../lib/query/terms/like.ts';
import { sceneOf } from '../support/scene.ts';
import { databaseOf, lineOf } from './databases.ts';

let rows, change;
beforeAll(async () => {
  const project = { reports: { tops: { source: 'Poles' }, poles: { source: 'Poles' } } };
  ({ rows, change } = await databaseOf(await sceneOf({ ...lineOf(2), project })));
});

// The place of each mistake is between « and ».
it.each([
  ['«SELEC» id FROM Poles', 'Did you mean "SELECT"?'],
  ['SELECT id «FORM» Poles', 'Did you mean "FROM"?'],
  ['SELECT id FROM Poles «WHER» x', 'Did you mean "WHERE"?'],
  ['SELECT id FROM Poles WHERE«»', 'ends too soon'],
  ["SELECT id FROM Poles WHERE id = «'»P1", 'no closing quotation mark'],
  ['SELECT «{{» height FROM Poles', 'no closing }}'],
  ['SELECT height «*» 2 FROM Poles', 'goes in a formula'],
  ['SELECT id FROM Poles LIMIT 1 «WHERE» x > 0', 'The order is'],
  ['SELECT id FROM Poles LIMIT «-»1', 'a whole number'],
  ['SELECT id FROM Poles WHERE height > 5 «m»', 'no space'],
  ['SELECT id FROM «Polse»', 'Did you mean "Poles"?'],
  ['SELECT id FROM «tops»', 'has no rows yet'],
  ['SELECT id FROM tops AT RUN «9»', 'run 9'],
  ['SELECT id FROM Poles USING SCOPE «delted»', 'Did you mean "deleted"?'],
  ['SELECT «hieght» FROM Poles', 'Did you mean "height"?'],
  ['SELECT «trees» FROM poles', 'FROM poles AT RUN LAST'],
  ['SELECT «__proto__» FROM Poles', 'Unknown field'],
  ['SELECT id FROM «constructor»', 'There is no object'],
  ['SELECT pole1.«hieght» FROM Spans', 'Did you mean "height"?'],
  ['SELECT section.«ruling_spn» FROM Spans', 'Did you mean "ruling_span"?'],
  ['SELECT a.b.c.d.e.f.«g» FROM Spans', 'up to 5 parents'],
  ['SELECT id,\n {{ 1m + «hieght» }} FROM Poles', 'Line 2: Unknown field "hieght"'],
  ['SELECT {{ 1 }}:«nubmer» FROM Poles', 'Did you mean "number"?'],
  ['SELECT id, x «id» FROM Poles', 'Two columns'],
  ['SELECT «upper»(id) FROM Poles', 'write a formula'],
  ['SELECT «id», COUNT() FROM Poles', 'GROUP BY'],
  ['SELECT SUM(«id») FROM Poles', 'needs numbers'],
  ['SELECT id FROM Poles WHERE «COUNT»() > 1', 'A total belongs'],
  ['SELECT (SELECT id FROM «Wirs») FROM Spans', 'Did you mean "Wires"?'],
  ['SELECT id FROM Spans WHERE voltage >= «11»', 'Give the number a unit'],
  ['SELECT id FROM Spans WHERE voltage >= «11m»', 'Cannot compare a voltage with a length'],
  ['SELECT id FROM Spans WHERE voltage >= 11«kVv»', 'Unknown unit'],
  ['SELECT id FROM Spans WHERE CreatedDate > «2026-02-30»', 'not a date'],
  ['SELECT id FROM Spans WHERE CreatedDate > «last_n_dasy:3»', 'Did you mean "last_n_days:"?'],
  ['SELECT id FROM Spans ORDER BY «Wires»', 'a single value'],
  ['UPDATE Poles SET «hieght» = 1m', 'Did you mean "height"?'],
  ['UPDATE Poles SET «top_z» = 1m', 'is worked out'],
  ["UPDATE Poles SET «id» = 'A'", 'cannot be changed'],
  ['UPDATE Poles SET height = 1m, «Height» = 2m', 'set twice'],
  ['UPDATE Poles SET height = «1kV»', 'must be a length'],
  ['UPDATE Spans SET voltage = «11»', 'Give the number a unit'],
  ['UPDATE Spans SET section = "\\"a\\" & «valeu»"', 'Did you mean "value"?'],
  ['UPDATE «tops» SET id = 1', 'read-only'],
  ['DELETE FROM «StrainSections»', 'worked out from their spans'],
  ['DELETE FROM Poles GROUP BY «id»', 'Only SELECT'],
])('finds the mistake in %j', async (marked, advice) => {
  const text = marked.replace(/[«»]/g, '');
  const error = await (/^SELEC/.test(text) ? rows : change)(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StatementError);
  expect(error.message).toContain(advice);
  expect(error.span).toEqual({ start: marked.indexOf('«'), end: marked.indexOf('»') - 1 });
});

it('refuses what is too long or too deep', () => {
  expect(() => parseStatement(' '.repeat(200_001))).toThrow('200,000 characters');
  expect(() => parseStatement(`DELETE FROM a WHERE ${'('.repeat(50_000)}`)).toThrow('too deeply');
});

it('matches a pattern that would make a regular expression backtrack for ever', () => {
  expect(likeMatcher(`${'%a'.repeat(50)}b`)('a'.repeat(5000))).toBe(false);
});
