import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readTable } from '../../../lib/network/tables/read-table.ts';
import { collect, geoJson, memoryFiles, readFiles } from '../../support/network-files.ts';

const FORMATS = ['General', '000', 'dd\\-mm\\-yyyy', '0.0\\ &quot;kV&quot;', '[Red]0.00'];

function workbook(sheets, properties = '') {
  const names = Object.keys(sheets);
  const each = (items, write) => items.map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${each(names, (name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (_, at) => `<Relationship Id="r${at}" Target="/xl/s${at}.xml"/>`)}
      <Relationship Id="a" Type="x/styles" Target="styles.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="text.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(FORMATS, (code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`)}</numFmts>
      <cellXfs>${each(FORMATS, (_, at) => `<xf numFmtId="${164 + at}"/>`)}</cellXfs></styleSheet>`,
    'xl/text.xml':
      '<sst><si><r><t>Oak &amp; </t></r><r><t>ash</t></r><rPh><t>sound</t></rPh></si></sst>',
  };
  for (const [at, rows] of Object.values(sheets).entries()) {
    parts[`xl/s${at}.xml`] =
      `<worksheet><sheetData>${each(rows, (row) => `<row>${row}</row>`)}</sheetData></worksheet>`;
  }
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
  );
}

const text = (...values) =>
  values.map((value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`).join('');
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const rowsOf = async (content, options = {}) =>
  collect((await readTable(memoryFiles({ f: content }), { file: 'f', ...options })).rows());

describe('workbooks', () => {
  it.each([
    [number(7, 1), '007'],
    [number(43538, 2), '2019-03-14'],
    [number(43538.75, 2), '2019-03-14T18:00:00'],
    [number(11, 3), '11 kV'],
    [number('11.920000000000002', 4), 11.92],
    ['<c t="s"><v>0</v></c>', 'Oak & ash'],
    ['<c t="b"><v>0</v></c>', false],
    ['<c><f>1+2</f><v>3</v></c>', 3],
  ])('reads %s as its author sees it', async (cell, value) => {
    expect(await rowsOf(workbook({ a: [text('value'), cell] }))).toEqual([
      { row: 2, cells: [value] },
    ]);
  });

  it('counts days from 1904 where the workbook does', async () => {
    const book = workbook({ a: [text('day'), number(1, 2)] }, '<workbookPr date1904="1"/>');
    expect((await rowsOf(book))[0].cells).toEqual(['1904-01-02']);
  });

  it('lets no error or uncalculated formula pass as an empty cell', async () => {
    const rows = ['<c t="e"><v>#REF!</v></c>', '<c><f>A1</f></c>'].map(
      (cell, at) => text(`P${at}`, 1, 2) + cell,
    );
    const files = {
      f: workbook({ a: [text('Poles of feeder 9'), '', text('id', 'x', 'y', 'height'), ...rows] }),
    };
    expect((await readFiles(files, { poles: 'f', defaults: { height: '9m' } })).problems).toEqual([
      'f:4: height: "#REF!" is not a number.',
      'f:5: height: "#UNCALCULATED!" is not a number.',
    ]);
  });

  it('picks a sheet by name or number, and lists them when it cannot', async () => {
    const book = workbook({
      Empty: [],
      First: [text('a'), number(1)],
      Second: [text('a'), number(2)],
    });
    const values = [undefined, 'second', 3].map(
      async (sheet) => (await rowsOf(book, { sheet }))[0].cells[0],
    );
    expect(await Promise.all(values)).toEqual([1, 2, 2]);
    await expect(rowsOf(book, { sheet: 'x' })).rejects.toThrow(
      'f: There is no sheet "x". There are: "Empty", "First", "Second".',
    );
  });

  it('refuses a stray cell past the limit of columns', async () => {
    const book = workbook({ a: [text('a'), '<c r="XFD2"><v>1</v></c>'] });
    await expect(rowsOf(book)).rejects.toThrow('Cell XFD2 lies past 2000 columns');
  });
});

describe('GeoJSON', () => {
  it('is in WGS 84 unless its numbers cannot be degrees', async () => {
    const read = (point) =>
      readFiles({ f: geoJson([[point, { id: 'A' }]], null) }, { poles: 'f' }, 'EPSG:32631');
    expect((await read([3, 0])).Poles[0]).toMatchObject({ x: 500000, y: 0 });
    const projected = await read([400000, 5000]);
    expect([projected.Poles[0].x, projected.warnings]).toEqual([
      400000,
      [expect.stringContaining('states no CRS')],
    ]);
  });

  it('takes NaN as empty, and coordinates in quotes as numbers', async () => {
    const f = geoJson([[['1000', '2000'], { id: 'a "NaN"', height: 0 }]]).replace(
      '"height":0',
      '"height":NaN',
    );
    expect((await readFiles({ f }, { poles: 'f' })).Poles).toEqual([
      { id: 'a "NaN"', x: 1000, y: 2000, fields: {} },
    ]);
  });

  it('is read as JSON by its name, whatever stands before it', async () => {
    const { problems } = await readFiles(
      { 'f.geojson': `// poles\n${geoJson([])}` },
      { poles: 'f.geojson' },
    );
    expect(problems).toEqual([expect.stringContaining('The JSON is damaged')]);
  });

  it.each([
    [`{"a":${'['.repeat(100_000)}`, 'nested over 64 levels'],
    ['{"type": "Feature",\n"properties": {} "geometry": null}', 'f:2: The JSON is damaged'],
    ['[{"x": 1}]', 'not GeoJSON'],
  ])('refuses bad JSON (%#)', async (content, cause) => {
    await expect(rowsOf(content)).rejects.toThrow(cause);
  });
});

it('reads a zipped CSV, but no archive within an archive', async () => {
  const inner = zipSync({ 'a.csv': strToU8('a,b\n1,2\n') });
  expect(await rowsOf(inner)).toEqual([{ row: 2, cells: ['1', '2'] }]);
  await expect(rowsOf(zipSync({ 'b.csv': inner }))).rejects.toThrow('holds another archive');
});

it('streams a CSV file, reading little more than the rows that are taken', async () => {
  let pieces = 0;
  const files = {
    stat: async () => ({ size: 2 ** 31, version: '' }),
    async *stream() {
      for (;;) yield Buffer.from(pieces++ < 1000 ? 'a,b\n' + '1,2\n'.repeat(20_000) : '\0');
    },
  };
  const table = await readTable(files, { file: 'f', encoding: 'utf-8' });
  for await (const { row } of table.rows()) if (row > 30_000) break;
  expect(pieces).toBeLessThan(10);
});
