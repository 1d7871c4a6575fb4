import { describe, expect, it } from 'vitest';
import { memoryFiles, POLES, readFiles, SPANS, WIRES } from '../support/network-files.ts';

const NETWORK = { poles: 'poles.csv', spans: 'spans.csv', wires: 'wires.csv' };
const resaved = (save) => ({
  'poles.csv': save(POLES),
  'spans.csv': save(SPANS),
  'wires.csv': save(WIRES),
});
const eachLine = (change) => (text) => text.replace(/^.+$/gm, change);
const header = (change) => (text) => text.replace(/^.+/, change);
const european = (text) => text.replaceAll(',', ';').replaceAll('.', ',');
const clean = await readFiles(resaved(String), NETWORK);

it('reads clean files to the values that they show', () => {
  expect(clean).toMatchObject({ problems: [], warnings: [] });
  expect(clean.Poles[1]).toEqual({
    id: 'P2',
    x: 155080,
    y: 463010,
    ground_z: -0.5,
    height: 11.5,
    fields: {},
  });
  expect(clean.Spans[0]).toEqual({
    id: 'S1',
    pole1: 'P1',
    pole2: 'P2',
    voltage: 11000,
    conductor: 'drake',
    fields: {},
  });
  expect(clean.Wires[0]).toEqual({
    id: 'S1/A',
    span: 'S1',
    name: 'A',
    offset1: -1.125,
    z1: 12.375,
    offset2: -1.125,
    z2: 10.625,
    sag: 1.234,
    fields: {},
  });
});

describe('files as people save them', () => {
  it.each(
    Object.entries({
      'a byte-order mark': (text) => `\ufeff${text}`,
      'UTF-16 with tabs': (text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
      CRLF: (text) => text.replaceAll('\n', '\r\n'),
      'CR alone': (text) => text.replaceAll('\n', '\r'),
      'doubled CR': (text) => text.replaceAll('\n', '\r\r\n'),
      'no last line break': (text) => text.trimEnd(),
      'Ctrl-Z at the end': (text) => `${text}\x1a`,
      'semicolons and decimal commas': european,
      'semicolons and decimal points': (text) => text.replaceAll(',', ';'),
      'tabs and decimal commas': (text) => european(text).replaceAll(';', '\t'),
      pipes: (text) => text.replaceAll(',', '|'),
      'a sep= line': (text) => `sep=;\r\n${european(text)}`,
      'quoted decimal commas': (text) => text.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      'quotes round everything': (text) => text.replace(/[^,\n]+/g, '"$&"'),
      'spaces round values': (text) => text.replace(/[^,\n]+/g, ' $&\u00a0'),
      'spaces round quotes': (text) => text.replace(/[^,\n]+/g, ' "$&" '),
      'a title': (text) => `Feeder 12, as built\nExported,2024-05-01,,,\n\n${text}`,
      'titles with commas over semicolons': (text) => `A, b\nC, d\nE, f\n${european(text)}`,
      'empty rows': eachLine('$&\n\n,,,,\n  '),
      'empty columns at the end': eachLine('$&,,'),
      'an empty first column': eachLine(',$&'),
      'the header again': (text) => text + text.split('\n')[0],
      'headers in capitals': header((names) => names.toUpperCase()),
      'headers with spaces': header((names) => names.replace(/_|(?<=[a-z])(?=\d)/g, ' ')),
      'grouped thousands': (text) => text.replace(/(\d{3})(\d{3}[.\d]*)/g, '"$1,$2"'),
      'European thousands': (text) => european(text).replace(/(\d{3})(\d{3})/g, '$1.$2'),
      'thousands with thin spaces': (text) =>
        european(text).replace(/(\d{3})(\d{3})/g, '$1\u202f$2'),
      'a typeset minus': (text) => text.replaceAll('-', '−'),
      'codes guarded as formulas': (text) => text.replace(/\b[PS]\d/g, '="$&"'),
      'digits at full width': (text) =>
        text.replace(/(?<=,)[-\d.]+(?=[,\n])/g, (number) =>
          number.replace(/./g, (c) => String.fromCharCode(c.charCodeAt(0) + 0xfee0)),
        ),
      'a row of units': header(
        (names) =>
          `${names}\n${names.replace(/\w+/g, (name) => (/^([xy]|.*z\d?|height|offset\d|sag)$/.test(name) ? '[m]' : ''))}`,
      ),
      'a row of dashes for units': header((names) => `${names}\n${names.replace(/\w+/g, '-')}`),
      'a row of totals': (text) => `${text}Total,465240.375,1389010.5,2.75,36.5\n`,
      'invisible characters': (text) => text.replace(/\bP\d/g, '$&\u200b'),
    }),
  )('reads the same with %s', async (_, save) => {
    const { problems, Poles, Spans, Wires } = await readFiles(resaved(save), NETWORK);
    expect(problems).toEqual([]);
    expect([Poles, Spans, Wires]).toEqual([clean.Poles, clean.Spans, clean.Wires]);
  });

  it('reads the same however the bytes are cut into pieces', async () => {
    const files = resaved((text) =>
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    expect((await readFiles(memoryFiles(files, 3), NETWORK)).Wires).toEqual(clean.Wires);
  });

  it('sees a code page that shows only at the end of a long file, and says so', async () => {
    const rows = Array.from({ length: 9000 }, (_, at) => `${at},ordinary oak\n`).join('');
    const files = { 't.csv': Buffer.from(`id,tree\n${rows}last,ch\xeane\n`, 'latin1') };
    const { t, warnings } = await readFiles(files, { tables: { t: 't.csv' } });
    expect(t.at(-1).fields.tree).toBe('chêne');
    expect(warnings).toEqual([expect.stringContaining('read as Windows-1252')]);
  });
});

describe('text that cannot be trusted', () => {
  const problemsOf = async (text, options = {}) =>
    (await readFiles({ 'p.csv': text }, { poles: { file: 'p.csv', ...options } })).problems;

  it('names a number with two readings, until the decimal mark is stated', async () => {
    const text = 'id;x;y;ground_z\nP1;155000;463000;1.250\n';
    expect(await problemsOf(text)).toEqual([
      'p.csv:2: ground_z: "1.250" may be 1.25 or 1250. Set this file\'s decimal to "." or ",".',
    ]);
    for (const [decimal, ground_z] of [
      ['.', 1.25],
      [',', 1250],
    ]) {
      const { Poles } = await readFiles({ 'p.csv': text }, { poles: { file: 'p.csv', decimal } });
      expect(Poles[0].ground_z).toBe(ground_z);
    }
  });

  it('refuses decimal commas that have split their values', async () => {
    expect(await problemsOf('id,x,y\nP1,155000,25,463000,5\n')).toEqual([
      expect.stringMatching(/^p.csv:2: The row has "5" beyond the header's 3 columns/),
    ]);
  });

  it('counts the lines inside quotes, so that later rows are named rightly', async () => {
    const text = 'id,x,y,note\r\nP1,1,2,"a\r\nb"\r\n\r\nP2,oops,2,\r\n';
    expect(await problemsOf(text)).toEqual(['p.csv:5: x: "oops" is not a number.']);
  });

  it.each([
    ['never closes', 'id,x,y,note\nP1,1,2,"old\nP2,3,4,new\n'],
    ['seems to be closed by a later one', 'id,x,y,note\nP1,1,2,"old\nP2,3,4,"new"\n'],
  ])('reports a quote that %s', async (_, text) => {
    expect(await problemsOf(text)).toEqual([expect.stringMatching(/^p.csv:2: A quote opens here/)]);
  });

  it('reports a file that is cut short within its last row', async () => {
    expect(await problemsOf('id,x,y,height\nP1,155000,463000,12\nP2,155080,4630')).toEqual([
      expect.stringMatching(/^p.csv:3: The file ends part way through this row/),
    ]);
  });

  it('names the line of a stray byte in UTF-8, and does not garble the rest', async () => {
    const text = Buffer.concat([
      Buffer.from('id,x,y,tree\nA,1,2,épicéa\nB,1,2,'),
      Buffer.of(0xe9, 10),
    ]);
    expect(await problemsOf(text)).toEqual([
      expect.stringMatching(/^p.csv:3: The file is UTF-8, but/),
    ]);
  });

  it('refuses an id that a spreadsheet has rounded', async () => {
    expect(await problemsOf('id,x,y\n1.23457E+11,1,2\n')).toEqual([
      expect.stringContaining('lost digits'),
    ]);
  });

  it.each([
    ['', 'The file is empty'],
    ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0', 'an old .xls workbook'],
    ['SQLite format 3\0', 'a GeoPackage'],
    ['<!DOCTYPE html><html>', 'a web page'],
    ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\0', 'not a table in a known format'],
    [`id,x,y\n1,2,"${'a'.repeat(1_100_000)}"`, 'over 1 MB long'],
  ])('names the cause when the file is no table (%#)', async (text, cause) => {
    expect(await problemsOf(Buffer.from(text, 'latin1'))).toEqual([expect.stringContaining(cause)]);
  });

  it('refuses a file past the size limit without reading it all', async () => {
    const files = {
      ...memoryFiles({ 'p.json': '{"type":' }),
      stat: async () => ({ size: 2 ** 29, version: '' }),
    };
    expect((await readFiles(files, { poles: 'p.json' })).problems).toEqual([
      expect.stringContaining("512 MB, over this format's limit of 256 MB"),
    ]);
  });
});
