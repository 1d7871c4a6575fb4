import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine, unguardCsvText } from '../../lib/output/csv.ts';
import { bytesOf, layerOf } from './layers.ts';

test.each(['=1+1', '+1', '-2', '@SUM(A1)', '\t=1', '\r=1', '  =1', '\n=1'])(
  'the text %j cannot run in a spreadsheet, as a cell or a heading',
  async (text) => {
    const csv = await bytesOf('csv', await layerOf({ [text]: 'text' }), [{ values: [text] }]);
    expect(parse(csv)).toEqual([[`'${text}`], [`'${text}`]]);
  },
);

test('numbers stay numbers, and what is unknown is empty', async () => {
  const layer = await layerOf({ a: 'number', b: 'json', c: 'number', d: 'text', e: 'text' });
  const csv = await bytesOf('csv', layer, [{ values: [-1.5, '-2', NaN, null, ''] }]);
  expect(String(csv)).toBe('a,b,c,d,e\n-1.5,-2,,,""\n');
});

test('a row of one empty cell is not lost', () => {
  expect(parse(csvLine([null]), { skip_empty_lines: true })).toEqual([['']]);
});

test('another reader gets any text back, and never a cell that starts a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@\'",;\t\r\n aé') });
  const property = fc.property(fc.array(text, { minLength: 1 }), (texts) => {
    const [cells] = parse(csvLine(texts));
    expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual([]);
    expect(cells.map(unguardCsvText)).toEqual(texts);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
