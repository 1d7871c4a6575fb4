import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { InvalidProjectError, TransientError } from '../../lib/errors.ts';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { withValue } from '../../lib/network/fields.ts';
import { blobFiles, folderFiles } from '../../lib/network/project-files.ts';
import { RecordStore } from '../../lib/network/store/record-store.ts';
import { syncNetwork } from '../../lib/network/sync-network.ts';
import { openStore } from '../../lib/storage/open-store.ts';
import {
  collect,
  geoJson,
  memoryFiles,
  POLES,
  settingsOf,
  SPANS,
  WIRES,
} from '../support/network-files.ts';
import { scratchFolder } from '../support/scratch.ts';

const NETWORK = { poles: 'p', spans: 's', wires: 'w', tables: { trees: 't' } };
const crs = await resolveCrs('EPSG:28992');
let store, records, files;

beforeEach(async () => {
  store = await openStore({ kind: 'embedded', folder: scratchFolder() });
  records = new RecordStore(store.table);
  files = { p: POLES, s: SPANS, w: WIRES, t: 'id,rate\noak,0.4\n' };
});
afterEach(() => store.close());

/** `Poles +added ~changed -removed =unchanged` for each file that was loaded. */
async function sync(network = NETWORK, source = memoryFiles(files)) {
  const { loaded } = await syncNetwork(records, settingsOf(network), source, crs);
  return loaded.map(
    (one) => `${one.type} +${one.added} ~${one.changed} -${one.removed} =${one.unchanged}`,
  );
}
const idsOf = async (type, scope) =>
  (await collect(records.scan(type, scope))).map(({ record }) => record.id);
const recordOf = async (type, id) => (await records.get(type, id)).record;
const stamp = () => records.snapshot(async (value) => value);
const change = (type, id, alter) =>
  records.edit(async (edit) => edit.save(type, [alter(await records.get(type, id))]));
const set = (type, id, name, value) =>
  change(type, id, (stored) => ({
    ...stored,
    record: withValue(type, stored.record, name, value),
  }));

it('loads each file once, and each record knows its row', async () => {
  expect(await sync()).toEqual([
    'Poles +3 ~0 -0 =0',
    'Spans +2 ~0 -0 =0',
    'Wires +2 ~0 -0 =0',
    'trees +1 ~0 -0 =0',
  ]);
  const before = await stamp();
  expect([await sync(), await stamp()]).toEqual([[], before]);
  expect((await recordOf('Poles', 'P2')).source).toEqual({ file: 'p', row: 3 });
  expect(await records.fields('trees')).toContainEqual({ name: 'rate', type: 'number' });
});

it('rewrites only the records that changed', async () => {
  await sync();
  const revisions = async () =>
    (await collect(records.scan('Poles'))).map(({ revision }) => revision);
  const [first, second, third] = await revisions();
  files.p = POLES.replace('11.5', '14');
  expect(await sync()).toEqual(['Poles +0 ~1 -0 =2']);
  expect(await revisions()).toEqual([first, second + 1, third]);
});

it('keeps the stamp when a file is saved in another form', async () => {
  await sync();
  const before = await stamp();
  files.p = `\ufeff${POLES.replaceAll(',', ';').replace('-0.5', '-0.50')}`;
  expect([await sync(), await stamp()]).toEqual([['Poles +0 ~0 -0 =3'], before]);
});

it('bins the rows that a file used to hold, but not those that edits added', async () => {
  files.p = `${POLES}P4,1,2,3,4\n`;
  await sync();
  await records.edit((edit) =>
    edit.save('Poles', [{ record: { id: 'mine', x: 0, y: 0, fields: {} } }]),
  );
  files.p = POLES;
  expect(await sync()).toEqual(['Poles +0 ~0 -1 =3']);
  expect([await idsOf('Poles'), await idsOf('Poles', 'deleted')]).toEqual([
    ['P1', 'P2', 'P3', 'mine'],
    ['P4'],
  ]);
  expect(await sync({ ...NETWORK, wires: 'fit', tables: {} })).toEqual([
    'Wires +0 ~0 -2 =0',
    'trees +0 ~0 -1 =0',
  ]);
});

it('keeps the fields that a file does not have, and clears those that it leaves empty', async () => {
  await sync();
  for (const [name, value] of Object.entries({ owner: 'us', construction: 'flat', height: 20 })) {
    await set('Poles', 'P1', name, value);
  }
  files.s = SPANS.replaceAll('11kV', '22kV');
  await sync();
  expect((await recordOf('Poles', 'P1')).height).toBe(20);
  files.p = POLES.replace('1.25,12', ',12');
  await sync();
  const pole = await recordOf('Poles', 'P1');
  expect(pole).toMatchObject({ construction: 'flat', height: 12, fields: { owner: 'us' } });
  expect(pole).not.toHaveProperty('ground_z');
});

it('keeps no old sag or z to contradict a new tension or height', async () => {
  await sync();
  files.w = 'span,name,offset,height,tension\nS1,A,0,9,5kN\n';
  await sync();
  const { z1, sag, height1, tension } = await recordOf('Wires', 'S1/A');
  expect([z1, sag, height1, tension]).toEqual([undefined, undefined, 9, 5000]);
});

it('loads again when the settings of a file change', async () => {
  await sync();
  expect(await sync({ ...NETWORK, poles: { file: 'p', units: { height: 'ft' } } })).toEqual([
    'Poles +0 ~3 -0 =0',
  ]);
});

it('checks the files again when a conductor goes from the project', async () => {
  await sync();
  const settings = { ...settingsOf(NETWORK), conductors: {} };
  await expect(syncNetwork(records, settings, memoryFiles(files), crs)).rejects.toThrow(
    'no conductor "drake"',
  );
});

it('writes nothing while any file has a bad row', async () => {
  await sync();
  const before = await stamp();
  Object.assign(files, { p: POLES.replace('11.5', '14'), w: `${WIRES}S9,A,0,9,0,9,1\n` });
  await expect(sync()).rejects.toThrow(InvalidProjectError);
  expect([await stamp(), (await recordOf('Poles', 'P2')).height]).toEqual([before, 11.5]);
});

it.each([1, 2, 3, 4, 5])(
  'recovers from a load that died at write %i, even if its files are put back',
  async (fatal) => {
    await sync();
    const everything = async () =>
      Promise.all(
        ['Poles', 'Spans', 'Wires'].map(async (type) =>
          (await collect(records.scan(type))).map(({ record }) => record),
        ),
      );
    const [before, old] = [await everything(), { ...files }];
    Object.assign(files, {
      p: POLES.replace('P3', 'P4'),
      s: SPANS.replace('P3', 'P4'),
      w: WIRES.replace('1.234', '2'),
    });
    const write = store.table.write.bind(store.table);
    let writes = 0;
    const dying = vi
      .spyOn(store.table, 'write')
      .mockImplementation((batch) =>
        ++writes < fatal ? write(batch) : Promise.reject(new Error('killed')),
      );
    await expect(sync()).rejects.toThrow('killed');
    dying.mockRestore();
    await expect(stamp()).rejects.toThrow('was cut short');
    files = old;
    await sync();
    expect(await records.snapshot(everything)).toEqual(before);
  },
);

it('does not finish a load whose file changed under it', async () => {
  const write = store.table.write.bind(store.table);
  vi.spyOn(store.table, 'write').mockImplementationOnce((batch) => {
    files.w = WIRES.replace('1.234', '2');
    return write(batch);
  });
  await expect(sync()).rejects.toThrow(TransientError);
  await sync();
  expect((await recordOf('Wires', 'S1/A')).sag).toBe(2);
});

it('loads once when two runs start together', async () => {
  const results = await Promise.all([sync(), sync()]);
  expect(results.map(({ length }) => length).sort()).toEqual([0, 4]);
});

it('will not take away a pole that an edit has hung a span on', async () => {
  files.p = `${POLES}P4,155200,463000,3,4\n`;
  await sync();
  await set('Spans', 'S2', 'pole2', 'P4');
  files.p = POLES;
  await expect(sync()).rejects.toThrow(
    'p: Pole "P4" is no longer here, but an edit has put span "S2" on it',
  );
});

it('brings back the deleted pole of a span that it brings back', async () => {
  await sync();
  await change('Spans', 'S2', (stored) => ({ ...stored, deleted: true }));
  await change('Poles', 'P3', (stored) => ({ ...stored, deleted: true }));
  files.s = SPANS.replace('11kV', '22kV');
  await sync();
  expect(await idsOf('Poles')).toEqual(['P1', 'P2', 'P3']);
});

it('replaces a pole made from a vertex when a real one arrives', async () => {
  Object.assign(files, {
    p: 'id,x,y\nA,0,0\n',
    s: geoJson([
      [
        [
          [0, 0],
          [50, 0],
        ],
        { id: 'S' },
      ],
    ]),
  });
  await sync({ poles: 'p', spans: 's' });
  expect(await idsOf('Poles')).toEqual(['A', 'P50_0']);
  files.p += 'B,50.5,0\n';
  await sync({ poles: 'p', spans: 's' });
  expect([await idsOf('Poles'), (await recordOf('Spans', 'S')).pole2]).toEqual([['A', 'B'], 'B']);
});

it('goes by content, whether the file is in a folder or among blobs', async () => {
  const folder = scratchFolder();
  const fromFolder = (text) => {
    writeFileSync(join(folder, 'p'), text);
    return sync({ poles: 'p' }, folderFiles(folder));
  };
  await fromFolder(POLES);
  expect(await fromFolder(POLES.replace('11.5', '11.6'))).toEqual(['Poles +0 ~1 -0 =2']);
  await store.blobs.put('project/p', Buffer.from(POLES.replace('11.5', '11.6')));
  expect(await sync({ poles: 'p' }, blobFiles(store.blobs, 'project/'))).toEqual([]);
});
