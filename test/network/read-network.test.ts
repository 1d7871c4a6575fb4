import { describe, expect, it } from 'vitest';
import { POLES, readFiles, SPANS, WIRES } from '../support/network-files.ts';

const NETWORK = { poles: 'poles.csv', spans: 'spans.csv', wires: 'wires.csv' };
const FEET = 'EPSG:2263';
const US_FOOT = 1200 / 3937;
const poles = (text, options = {}, crs) =>
  readFiles({ 'p.csv': text }, { poles: { file: 'p.csv', ...options } }, crs);
const spanWith = (header, cell) =>
  readFiles(
    { 'p.csv': POLES, 's.csv': `id,from,to,${header}\nS1,P1,P2,${cell}\n` },
    { poles: 'p.csv', spans: 's.csv' },
  );

describe('bad rows', () => {
  it('reports them all together, each once, with file, row and cause', async () => {
    const files = {
      'poles.csv': `${POLES}P1,1,2,3,4\nP4,155000.25,463000.5,1,12\nP5,east,463000,-9999,\n,1,2,3,4\nP6,15500,463000,1,9\n`,
      'spans.csv': `${SPANS}S3,P3,P9,,\nS4,P1,P4,,\nS5,P2,P2,,\nS6,P1,P5,,drak\nS7,P1,P6,,\n`,
      'wires.csv': `${WIRES}S8,A,0,9,0,9,1\nS1,A,0,9,0,9,1\nS1,B,0,,0,9,-1\n`,
    };
    const { problems, Poles } = await readFiles(files, NETWORK);
    expect(problems).toEqual(
      [
        /^poles.csv:5: Pole "P1": This is a duplicate id: row 2/,
        /^poles.csv:7: x: "east" is not a number/,
        /^poles.csv:7: Pole "P5": ground_z is -9999 m, outside/,
        /^poles.csv:8: id is empty/,
        /^spans.csv:4: Span "S3": There is no pole "P9" \(pole2\)/,
        /^spans.csv:5: Span "S4": It has zero length: poles "P1" and "P4"/,
        /^spans.csv:6: Span "S5": It has zero length: it starts and ends on pole "P2"/,
        /^spans.csv:7: Span "S6": The project has no conductor "drak". Did you mean "drake"/,
        /^spans.csv:8: Span "S7": It is 140 km long/,
        /^wires.csv:4: Wire "S8\/A": There is no span "S8"/,
        /^wires.csv:5: Wire "S1\/A": This is a duplicate id: row 2/,
        /^wires.csv:6: Wire "S1\/B": sag is -1 m/,
        /^wires.csv:6: Wire "S1\/B": It has neither z1 nor height1/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(Poles).toEqual([]);
  });

  it('does not echo a missing file in every row that needs it', async () => {
    const { problems } = await readFiles({ 'spans.csv': SPANS, 'wires.csv': WIRES }, NETWORK);
    expect(problems).toEqual(['poles.csv: There is no such file.']);
  });

  it('counts the problems past the first thousand', async () => {
    const rows = Array.from({ length: 1500 }, (_, at) => `P${at},?,1\n`).join('');
    const { problems } = await poles(`id,x,y\n${rows}`);
    expect(problems.slice(1000)).toEqual(['p.csv: There are 500 more problems.']);
  });

  it('keeps 007 apart from 7, and says when one was meant for the other', async () => {
    const files = { p: 'id,x,y\n007,0,0\n08,50,0\n8,90,0\n', s: 'pole1,pole2\n08,8\n7,8\n' };
    expect((await readFiles(files, { poles: 'p', spans: 's' })).problems).toEqual([
      's:3: Span "7-8": There is no pole "7" (pole1). Did you mean "007"? Ids must match exactly.',
    ]);
  });

  it('finds no construction on a prototype', async () => {
    const { problems } = await spanWith('construction', 'constructor');
    expect(problems).toEqual([expect.stringContaining('no construction "constructor"')]);
  });
});

describe('headers', () => {
  it('knows common names, in any case and spacing', async () => {
    const { Poles } = await poles('Pole #,EASTING,Northing (RD),Elev.,PoleHeight\n007,5,6,7,8\n');
    expect(Poles).toEqual([{ id: '007', x: 5, y: 6, ground_z: 7, height: 8, fields: {} }]);
  });

  it('takes longitude and latitude as WGS 84', async () => {
    // On the central meridian of a UTM zone, at the equator.
    const { Poles } = await poles('id,lat,lon\nA,0,3\n', {}, 'EPSG:32631');
    expect(Poles[0]).toMatchObject({ x: 500000, y: 0 });
  });

  it('prefers x and y, and keeps the rest as fields', async () => {
    const { Poles } = await poles('id,lon,lat,x,y\nA,5.1,52.1,5,6\n');
    expect(Poles[0]).toEqual({ id: 'A', x: 5, y: 6, fields: { lon: 5.1, lat: 52.1 } });
  });

  it('follows an explicit mapping, which can rename a field or leave one unread', async () => {
    const columns = {
      id: 'mast nr',
      x: 'RW',
      y: 'HW',
      height: 'Höhe',
      owner: 'Eigner',
      construction: null,
    };
    const { Poles } = await poles(
      'id,Mast-Nr,RW,HW,Höhe (ft),Eigner,construction\n1,M1,5,6,10,EWE,wood\n',
      { columns },
    );
    const fields = { file_id: '1', owner: 'EWE', file_construction: 'wood' };
    expect(Poles).toEqual([{ id: 'M1', x: 5, y: 6, height: 3.048, fields }]);
  });

  it.each([
    ['id,x\nA,1\n', {}, 'p.csv:1: No column holds y'],
    ['id,x,y,X\nA,1,2,3\n', {}, 'Both "x" and "X" could be x'],
    ['id,x,y,a b,A_B\nA,1,2,3,4\n', {}, 'would be the field A_B'],
    ['id,x,y,hoehe\nA,1,2,3\n', { columns: { height: 'hohe' } }, 'Did you mean "hoehe"'],
    ['id,x,y,height\nA,1,2,3\n', { units: { hieght: 'ft' } }, 'Did you mean "height"'],
    ['id,x,y,height (fete)\nA,1,2,3\n', {}, '"fete" is not a unit'],
    ['id,lon,lat\nA,40,-105\n', {}, 'is not a longitude and a latitude'],
  ])('refuses %j', async (text, options, cause) => {
    expect((await poles(text, options)).problems).toEqual([expect.stringContaining(cause)]);
  });

  it('warns of a column that is a slip away from a built-in one', async () => {
    expect((await poles('id,x,y,hieght\nA,1,2,3\n')).warnings).toEqual([
      expect.stringContaining('Did you mean "height"'),
    ]);
  });

  it('lets one offset and one height serve both ends of a wire', async () => {
    const files = {
      'poles.csv': POLES,
      'spans.csv': SPANS,
      'wires.csv': 'span,offset,height\nS1,-1,9\nS1,1,8\n',
    };
    const { Wires } = await readFiles(files, NETWORK);
    expect(Wires[1]).toMatchObject({ id: 'S1/W2', offset1: 1, offset2: 1, height1: 8, height2: 8 });
  });
});

describe('units', () => {
  it.each([
    ['height (ft)', '40', 12.192],
    ['Height [FT]', '40', 12.192],
    ['height_ft', '40', 12.192],
    ['HEIGHTFT', '40', 12.192],
    ['Height in feet', '40', 12.192],
    ['height (m AGL)', '12', 12],
    ['height (ft)', '12 m', 12],
    ['height', "40'", 12.192],
    ['height', `39' 6"`, 12.0396],
    ['height', '1200cm', 12],
  ])('reads %s of %s', async (header, cell, metres) => {
    expect((await poles(`id,x,y,${header}\nA,1,2,${cell}\n`)).Poles[0].height).toBeCloseTo(
      metres,
      9,
    );
  });

  it.each([
    ['voltage', '11 kV', 11_000],
    ['voltage', '11', 11_000],
    ['voltage', '0.4', 400],
    ['voltage', '132000', 132_000],
    ['voltage', '20000;110000', 110_000],
    ['kV', '132', 132_000],
    ['Voltage (V)', '400', 400],
    ['voltage_kv', '400', 400_000],
  ])('reads %s of %s', async (header, cell, volts) => {
    expect((await spanWith(header, cell)).Spans[0].voltage).toBe(volts);
  });

  it.each([
    ['voltage', '400', 'may be volts or kilovolts'],
    ['tension', '20', 'may be newtons or kilonewtons'],
    ['sag', '2 kV', '"kV" is not its unit'],
    ['sag,tension', '2,20kN', 'both sag and tension'],
  ])('refuses %s of %s', async (header, cell, cause) => {
    expect((await spanWith(header, cell)).problems).toEqual([expect.stringContaining(cause)]);
  });

  it('reads pounds of tension as a force', async () => {
    expect((await spanWith('tension (lbs)', '1000')).Spans[0].tension).toBeCloseTo(4448.2216, 3);
  });

  it("takes bare lengths in a project in feet as feet, and ft on a coordinate as the system's", async () => {
    const { Poles } = await poles('id,x (ft),y,z,height\nA,1000000,200000,100,40\n', {}, FEET);
    const expected = { x: 1e6, y: 2e5, ground_z: 100, height: 40 };
    for (const [name, feet] of Object.entries(expected)) {
      expect(Poles[0][name]).toBeCloseTo(feet * US_FOOT, 6);
    }
  });

  it('will not guess when the file is in feet and the project in metres', async () => {
    const text = 'id,x,y,z,height\nA,1000000,200000,100,40\n';
    const { problems } = await poles(text, { crs: FEET }, 'EPSG:32118');
    expect(problems).toEqual(Array(2).fill(expect.stringContaining('may be metres or feet')));
    const { Poles } = await poles(text, { crs: FEET, units: { lengths: 'ft' } }, 'EPSG:32118');
    expect(Poles[0]).toMatchObject({ ground_z: 30.48, height: 12.192 });
  });
});

describe('extra columns', () => {
  const table = (text, options = {}) =>
    readFiles({ t: text }, { tables: { t: { file: 't', ...options } } });

  it.each([
    ['count', ['12', '-3.5', 'n/a'], 'number', [12, -3.5, undefined]],
    ['grade', ['12', '007', ''], 'text', ['12', '007', undefined]],
    ['circuit_id', ['12', '13', '14'], 'text', ['12', '13', '14']],
    ['class', ['3C', '4F', '2A'], 'text', ['3C', '4F', '2A']],
    ['meter', ['12345678901234567', '1', '2'], 'text', ['12345678901234567', '1', '2']],
    ['built', ['2019-03-14', '=1+1', 'none'], 'text', ['2019-03-14', '=1+1', 'none']],
    ['live', ['TRUE', 'false', ''], 'boolean', [true, false, undefined]],
    [
      'gap (ft)',
      ['4', '2 m', ''],
      'quantity',
      [{ value: 4, unit: 'ft' }, { value: 2, unit: 'm' }, undefined],
    ],
  ])('gives all of %s one type', async (header, cells, type, values) => {
    const { t, fields } = await table(
      `id,${header}\n${cells.map((cell, at) => `${at},${cell}\n`).join('')}`,
    );
    const name = header.split(' ')[0];
    expect(fields.t[1]).toMatchObject({ name, type });
    expect(t.map((row) => row.fields[name])).toEqual(values);
  });

  it.each(['id,GAP (FT)\na,4\n', 'id,gap（ft）\na,４\n', 'id,gap\n,ft\na,4\n'])(
    'finds the unit in %j',
    async (text) => {
      expect((await table(text)).t.map((row) => Object.values(row.fields))).toEqual([
        [{ value: 4, unit: 'ft' }],
      ]);
    },
  );

  it('keeps a row of totals in a table, with a warning', async () => {
    const { t, warnings } = await table('id,trees\na,1\nTotal,1\n');
    expect([t.length, warnings]).toEqual([2, [expect.stringMatching(/^t:3: .* row of totals/)]]);
  });

  it('names the cell that turns a column of numbers into text', async () => {
    const text = 'id,age\na,1\nb,2\nc,old\n';
    expect((await table(text)).warnings).toEqual([
      expect.stringMatching(/^t:4: "old" makes all of "age" text/),
    ]);
    expect((await table(text, { types: { age: 'number' } })).problems).toEqual([
      't:4: age: "old" is not a plain number.',
    ]);
  });

  it('makes names that formulas can use, clear of the built-in ones', async () => {
    const { Spans } = await spanWith('Install Date,length,__proto__', 'May,80,x');
    expect(Spans[0].fields).toEqual({ Install_Date: 'May', file_length: 80, proto: 'x' });
  });

  it("numbers a table's rows under a title, or keys them by a column", async () => {
    const text = 'Growth rates\nSource,survey\n\nspecies,rate,limit\noak,0.4,30\nash,0.6,25\n';
    const fields = { species: 'ash', rate: 0.6, limit: 25 };
    expect((await table(text)).t[1]).toEqual({ id: '2', fields });
    expect((await table(text, { key: 'species' })).t[1]).toEqual({ id: 'ash', fields });
  });
});

it('fills in defaults, and marks the values that rest on them', async () => {
  const files = {
    p: 'id,x,y,height\nA,0,0,\nB,50,0,9\n',
    s: 'id,from,to,tension\n1,A,B,\n2,B,A,5kN\n',
  };
  const defaults = { height: '11m', sag: '1m', construction: 'flat' };
  const { Poles, Spans } = await readFiles(files, { poles: 'p', spans: 's', defaults });
  expect(Poles.map(({ height, defaulted }) => [height, defaulted])).toEqual([
    [11, ['height']],
    [9, undefined],
  ]);
  expect(Spans.map(({ sag, defaulted }) => [sag, defaulted])).toEqual([
    [1, ['construction', 'sag']],
    [undefined, ['construction']],
  ]);
});
