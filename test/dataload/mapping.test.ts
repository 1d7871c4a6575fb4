import { describe, expect, test } from 'vitest';
import { embeddedYard } from './embedded-yard.ts';
import { polesOf } from './yard.ts';

const update = (mapping, more = {}) => ({ update: 'Poles', mapping, ...more });

describe('into the store', () => {
  test('columns are renamed, skipped, copied to several fields, or kept', async () => {
    const yard = await embeddedYard();
    const mapping = { id: 'NR', height: { column: 'H', unit: 'ft' }, said: 'H' };
    await yard.loadRows(update(mapping, { skip: 'Junk' }), 'NR,H,Junk,Wood Type\nP1,40,x,oak\n');
    expect((await yard.all('Poles')).P1).toEqual({
      ...polesOf(1)[0],
      height: expect.closeTo(12.192, 9),
      said: 40,
      Wood_Type: 'oak',
    });
  });

  test('dates and numbers are read by their formats', async () => {
    const yard = await embeddedYard();
    const mapping = {
      set: { date_format: ['dd/MM/yyyy', 'd MMM yyyy'], time_zone: 'Australia/Perth' },
      seen: { date_format: 'M/d/yyyy HH:mm', time_zone: 'America/Chicago' },
      cost: { number_format: 'eu' },
    };
    const { failures } = await yard.loadRows(update(mapping), [
      { id: 'P1', set: '01/02/2024', seen: '1/2/2024 18:30', cost: '1.250' },
      { id: 'P2', set: '3 Mar 2020', seen: '', cost: '1.250,5' },
      { id: 'P3', set: '2019-12-31' },
      { id: 'P4', set: '31/02/2024' },
    ]);
    expect(await yard.all('Poles')).toMatchObject({
      P1: { set: '2024-02-01', seen: '2024-01-03T00:30:00Z', cost: 1250 },
      P2: { set: '2020-03-03', cost: 1250.5 },
      P3: { set: '2019-12-31' },
    });
    expect(failures).toEqual([
      'in.csv, row 5: set: "31/02/2024" is not a date in the form "dd/MM/yyyy" or "d MMM yyyy".',
    ]);
  });

  test('defaults fill what is empty, transforms see typed values, and error() rejects', async () => {
    const yard = await embeddedYard({ project: { params: { woods: ['o', 'Oak'] } } });
    const mapping = {
      height: { transform: 'if(value > 30m, error("Too tall"), value + 50cm)', default: '8m' },
      wood: { transform: 'map_value(value, $params.woods)', default: '"unknown"' },
      label: { formula: 'id & " was " & old.height' },
    };
    const step = await yard.loadRows(
      update(mapping, { where: 'id != "P4"' }),
      'id,height (cm),wood\nP1,1200,O\nP2,n/a,\nP3,4000,o\nP4,4000,o\n',
    );
    expect(step.rows).toEqual({ updated: 2, failed: 1, skipped: 1 });
    expect(step.failures).toEqual(['in.csv, row 4: height (cm): Too tall']);
    expect(await yard.all('Poles')).toMatchObject({
      P1: { height: 12.5, wood: 'Oak', label: 'P1 was 11m' },
      P2: { height: 8, wood: 'unknown' },
      P3: { height: 13 },
    });
  });

  test('a formula sees the rows of a table in the order of its file', async () => {
    const ids = ['k', 'c', 'x', 'a', 'q', 'f', 'm', 'b'];
    const yard = await embeddedYard({
      project: { tables: { grades: 'grades.csv' } },
      files: { 'grades.csv': ids.map((id) => ({ id, rank: 1 })) },
    });
    const formula = 'join($tables.grades[].id, "")';
    await yard.loadRows(update({ label: { formula } }), [{ id: 'P1' }]);
    expect((await yard.all('Poles')).P1.label).toBe(ids.join(''));
  });

  test('a transform may tidy a cell that is no number, but gets no doubtful one', async () => {
    const yard = await embeddedYard();
    const transform = 'if(starts_with("" & value, "ca"), substring_after(value, "ca. "), value)';
    const rows = 'id;height;ground_z\nP1;ca. 14;\nP2;;1.250\n';
    const step = await yard.loadRows(
      update({ height: { transform }, ground_z: { transform: 'value' } }),
      rows,
    );
    expect((await yard.all('Poles')).P1.height).toBe(14);
    expect(step.failures).toEqual([expect.stringMatching(/"1.250" may be 1.25 or 1250/)]);
  });

  test.each([
    ['a parent', { parent: 'Poles', match: 'TAG' }],
    ['a query', { query: 'SELECT id, tag FROM Poles', match: 'tag' }],
    ['a file', { file: 'tags.csv', match: 'Old tag', take: 'Pole' }],
  ])('an id is looked up in %s', async (_, lookup) => {
    const poles = polesOf(4).with(3, { ...polesOf(4)[3], tag: 'T-3' });
    const files = { 'tags.csv': poles.map(({ id, tag }) => ({ Pole: id, 'Old Tag': tag })) };
    const yard = await embeddedYard({ poles, files });
    const mapping = { pole1: { column: 'A', lookup }, pole2: { column: 'B', lookup } };
    const { failures } = await yard.loadRows(
      { insert: 'Spans', mapping },
      'A,B,kV\nT-2,T-1,22\nT-1,T-9,22\nT-1,T-3,22\n',
    );
    expect((await yard.all('Spans'))['P2-P1']).toMatchObject({ pole1: 'P2', voltage: 22_000 });
    expect(failures).toEqual([
      expect.stringMatching(/row 3: B: "T-9" matches no /),
      expect.stringMatching(/row 4: B: "T-3" matches more than one .*: "P3", "P4"\.$/),
    ]);
  });

  test('a look-up of the id itself upserts by another key', async () => {
    const yard = await embeddedYard();
    const lookup = { parent: 'Poles', match: 'tag', ignore_case: true, if_missing: 'keep' };
    const step = await yard.loadRows(
      { upsert: 'Poles', mapping: { id: { column: 'asset', lookup } } },
      'asset,x,y,height\nt-1,,,20\nT-9,151000,450000,9\n',
    );
    expect(yard.csv(step.succeededFile).map((row) => [row._id, row._status])).toEqual([
      ['P1', 'updated'],
      ['T-9', 'inserted'],
    ]);
  });

  test('a field keeps its type and its dimension, whatever a few rows look like', async () => {
    const yard = await embeddedYard();
    await yard.loadRows(update({}), 'id,lot,gap (ft),age\nP1,007,4,3\n');
    const step = await yard.loadRows(
      update({}),
      'id,LOT,gap,age\nP2,12,2 m,4\nP3,,2,\nP4,,2 kV,old\n',
    );
    expect((await yard.all('Poles')).P2).toMatchObject({ lot: '12', gap: { value: 2, unit: 'm' } });
    expect(step.failures).toEqual([
      expect.stringMatching(/gap: "2" is not a number with a unit/),
      expect.stringMatching(/gap holds a length, not 2 kV\. age: "old" is not a plain number/),
    ]);
  });

  test('an empty cell keeps a value, unless the step clears it', async () => {
    const yard = await embeddedYard();
    const rows = 'id,height,tag\nP1,,\n';
    expect((await yard.loadRows(update({}), rows)).rows).toEqual({ unchanged: 1 });
    await yard.loadRows(update({}, { empty_cells: 'clear' }), rows);
    expect(Object.keys((await yard.all('Poles')).P1).sort()).toEqual(['id', 'x', 'y']);
  });

  test('rows that would spoil the network are refused, each with its reason', async () => {
    const yard = await embeddedYard();
    const reasons = async (step, rows) =>
      yard.csv((await yard.loadRows(step, rows)).failedFile).map((row) => row._error);
    const far = Array.from({ length: 8 }, (_, n) => `X${n},${n},5,9\n`).join('');
    expect(
      await reasons(
        { insert: 'Poles' },
        `id,x,y,height\nP1,1,1,9\nA,1,,9\nB,1,1,900\n${far}X0,2,2,9\n,1,1,9\n`,
      ),
    ).toEqual([
      expect.stringMatching(/has "P1" already/),
      'It has only one of x and y.',
      expect.stringMatching(/height is 900 m, outside/),
      expect.stringMatching(/duplicate id/),
      'id is empty.',
    ]);
    expect(
      await reasons(
        { upsert: 'Spans' },
        'id,pole2,voltage,sag,tension\nS1,P9,,,\nS2,,400,,\nS3,,,1,9000\n',
      ),
    ).toEqual([
      expect.stringMatching(/no pole "P9"/),
      expect.stringMatching(/volts or kilovolts/),
      expect.stringMatching(/both sag and tension/),
    ]);
    expect(await reasons({ delete: 'Poles' }, 'id\nP2\n')).toEqual([
      expect.stringMatching(/still carries "S1", "S2"/),
    ]);
  });

  test('two poles of one span cannot be moved to the same place', async () => {
    const yard = await embeddedYard();
    const rows = 'id,x,y\nP1,150070,450005\nP2,150070,450005\nP3,150160,450005\n';
    const { failures } = await yard.loadRows({ update: 'Poles' }, rows);
    expect(failures).toEqual([expect.stringMatching(/row 3: Span "S1": It has zero length/)]);
    const places = Object.values(await yard.all('Poles')).map(({ x }) => x);
    expect(places).toEqual([150_070, 150_100, 150_160, 150_200]);
  });

  test("a wire's new height replaces the z that would win over it", async () => {
    const yard = await embeddedYard();
    await yard.loadRows({ insert: 'Wires' }, 'span,wire,offset,z1,z2\nS1,A,1.5,20,21\n');
    await yard.loadRows({ update: 'Wires' }, 'id,height1\nS1/A,9\n');
    expect(await yard.all('Wires')).toEqual({
      'S1/A': { id: 'S1/A', span: 'S1', name: 'A', offset1: 1.5, offset2: 1.5, height1: 9, z2: 21 },
    });
  });

  test("a table's rows are found by its key, and a query may be the input", async () => {
    const yard = await embeddedYard({
      project: { tables: { woods: { file: 'woods.csv', key: 'code' } } },
      files: { 'woods.csv': 'code,life\n007,40\n' },
    });
    await yard.loadRows({ upsert: 'woods' }, 'code,life\n007,45\n12,30\n');
    expect(await yard.all('woods')).toEqual({
      '007': { id: '007', code: '007', life: 45 },
      12: { id: '12', code: '12', life: 30 },
    });
    const from = { query: 'SELECT id, length FROM Spans' };
    await yard.load({ update: 'Spans', from, mapping: { surveyed: 'length' } });
    expect((await yard.all('Spans')).S2.surveyed).toEqual({ value: 50, unit: 'm' });
  });

  test('a column that is empty today is still a field to a later statement', async () => {
    const yard = await embeddedYard({ files: { 'in.csv': 'id,height,lean\nP1,3,\n' } });
    const { steps } = await yard.load([
      { update: 'Poles', from: 'in.csv' },
      { sql_update: 'UPDATE Poles SET lean = 2deg WHERE lean = null' },
    ]);
    expect(steps[1].rows).toEqual({ updated: 4 });
  });

  test('a misspelt built-in field is warned of', async () => {
    const yard = await embeddedYard({ files: { 'in.csv': 'id,H\nP1,3\n' } });
    const { warnings } = await yard.load({ ...update({ hieght: 'H' }), from: 'in.csv' });
    expect(warnings).toEqual([expect.stringMatching(/hieght is a new field of Poles.*height/)]);
  });
});

describe('into a file', () => {
  test('columns are renamed, converted and formatted, and text stays text', async () => {
    const yard = await embeddedYard();
    await yard.loadRows(update({}), 'id,note,planted\nP1,=cmd(),2024-02-01\n');
    await yard.load({
      export: 'SELECT id, height, x, note, planted FROM Poles ORDER BY id',
      to: 'out.csv',
      where: 'height < 13m',
      skip: 'x',
      mapping: {
        'Pole no': 'id',
        Feet: { column: 'height', unit: 'ft', number_format: '0.0' },
        Drop: { formula: '0 - x / 1m', number_format: '0,0' },
        Set: { column: 'planted', date_format: 'd MMM yyyy', time_zone: 'America/Chicago' },
      },
    });
    expect(yard.text('out.csv')).toBe(
      `Pole no,Feet,Drop,Set,note\nP1,36.1,"-150,050",1 Feb 2024,'=cmd()\nP2,39.4,"-150,100",,\n`,
    );
  });

  test('a row whose formula failed stays in the export, and says so', async () => {
    const yard = await embeddedYard();
    const { steps } = await yard.load({
      export: 'SELECT id, {{if(id = "P2", error("No data"), 5)}}:number gap FROM Poles',
      to: 'out.csv',
      where: 'gap < 4',
      mapping: { id: 'id' },
      other_columns: 'skip',
    });
    expect(yard.csv('out.csv')).toEqual([{ id: 'P2', _error: expect.stringMatching(/No data/) }]);
    expect(steps[0].rows).toEqual({ skipped: 3, exported: 1, failed: 1 });
  });

  test.each(['EPSG:28992', 'EPSG:2263'])('an export loads back unchanged in %s', async (crs) => {
    const poles = polesOf(3).map((pole) => ({ ...pole, tag: `-${pole.tag}`, height: '12 m' }));
    const yard = await embeddedYard({ poles, spans: undefined, project: { crs } });
    const exported = { export: 'SELECT id, x, y, height, tag FROM Poles', to: 'out.csv' };
    await yard.load(exported);
    const before = await yard.all('Poles');
    await yard.load({ update: 'Poles', from: 'out.csv' });
    const near = ({ x, y }) => ({ x: expect.closeTo(x, 2), y: expect.closeTo(y, 2) });
    expect((await yard.all('Poles')).P2).toEqual({ ...before.P2, ...near(before.P2) });
  });
});
