import { spawnSync } from 'node:child_process';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { TransientError } from '../../../lib/errors.ts';
import { withValue } from '../../../lib/network/fields.ts';
import { wireId } from '../../../lib/network/records.ts';
import { problemsOfDeleting, problemsOfSaving } from '../../../lib/network/store/edit-checks.ts';
import { EditLease } from '../../../lib/network/store/edit-lease.ts';
import { recordKey } from '../../../lib/network/store/items.ts';
import { RecordStore } from '../../../lib/network/store/record-store.ts';
import { openStore } from '../../../lib/storage/open-store.ts';
import { useEmulators } from '../../support/stores.ts';
import { collect, settingsOf } from '../../support/network-files.ts';
import { scratchFolder } from '../../support/scratch.ts';

const aws = useEmulators();
const pole = (id, x = 0, fields = {}) => ({ id, x, y: 0, fields });
const span = (id, pole1, pole2) => ({ id, pole1, pole2, fields: {} });
const wire = (on, name) => ({ id: wireId(on, name), span: on, name, fields: {} });
const idsOf = (stored) => stored.map(({ record }) => record.id);

describe.each([
  ['the embedded store', () => ({ kind: 'embedded', folder: scratchFolder() })],
  ['the DynamoDB emulator', () => aws.createStore()],
])('records in %s', (_, addressOf) => {
  let store, records;
  const save = (type, ...changes) => records.edit((edit) => edit.save(type, changes));
  const add = (type, ...added) => save(type, ...added.map((record) => ({ record })));
  const stampOf = (from = records) => from.snapshot(async (stamp) => stamp);
  beforeEach(async () => {
    store = await openStore(await addressOf());
    records = new RecordStore(store.table, { height: 11 });
  });
  afterEach(async () => {
    vi.restoreAllMocks();
    await store.close();
  });

  it('finds records by id without a scan', async () => {
    await add('Poles', pole('007'), pole('7', 5));
    const query = vi.spyOn(store.table, 'query');
    const found = await records.getMany('Poles', ['7', '', 'x'.repeat(2000), '007', '7']);
    expect(found.map((stored) => stored?.record.x)).toEqual([5, undefined, undefined, 0, 5]);
    expect(query).not.toHaveBeenCalled();
  });

  it('scans many pages in the order of UTF-8 bytes, and resumes beyond an id', async () => {
    const ids = [...Array.from({ length: 150 }, (_, at) => `P${at}`), '\uff21', '😀', 'é'];
    await records.edit((edit) =>
      edit.overwrite(
        'Poles',
        ids.map((id) => ({ record: pole(id) })),
      ),
    );
    const query = store.table.query.bind(store.table);
    vi.spyOn(store.table, 'query').mockImplementation((range) => query({ ...range, limit: 4 }));
    ids.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    expect(idsOf(await collect(records.scan('Poles')))).toEqual(ids);
    expect(idsOf(await collect(records.scan('Poles', 'live', ids[99])))).toEqual(ids.slice(100));
  });

  it('writes only over the revision that was read, and keeps the mark of the job', async () => {
    expect([await add('Poles', pole('A')), await add('Poles', pole('A', 9))]).toEqual([
      [true],
      [false],
    ]);
    const read = await records.get('Poles', 'A');
    expect(await save('Poles', { ...read, record: pole('A', 1), job: 'first' })).toEqual([true]);
    expect(await save('Poles', { ...read, record: pole('A', 2), job: 'second' })).toEqual([false]);
    expect(await records.get('Poles', 'A')).toMatchObject({ record: { x: 1 }, job: 'first' });
  });

  it('keeps deleted records in a bin until they are purged', async () => {
    await add('Poles', pole('A'), pole('B'));
    const live = await records.get('Poles', 'A');
    await save('Poles', { ...live, deleted: true });
    const scopes = ['live', 'deleted', 'everything'].map(async (scope) =>
      idsOf(await collect(records.scan('Poles', scope))),
    );
    expect(await Promise.all(scopes)).toEqual([['B'], ['A'], ['A', 'B']]);
    const purge = ({ revision }) =>
      records.edit((edit) => edit.purge('Poles', [{ id: 'A', revision }]));
    expect(await purge(live)).toEqual([false]);
    expect(await purge(await records.get('Poles', 'A', 'deleted'))).toEqual([true]);
    expect(await records.get('Poles', 'A', 'everything')).toBeUndefined();
  });

  it('finds the spans of a pole as they move, and the wires of a span', async () => {
    await add('Spans', span('S10', 'A', 'B'), span('S2', 'B', 'AB'));
    await add('Wires', wire('S', '1/0'), wire('S', 'B'), wire('S/1', '0'));
    expect(idsOf(await records.spansOf('B'))).toEqual(['S2', 'S10']);
    await save('Spans', { ...(await records.get('Spans', 'S10')), record: span('S10', 'A', 'C') });
    const carried = ['A', 'B', 'C'].map(async (id) => idsOf(await records.spansOf(id)));
    expect(await Promise.all(carried)).toEqual([['S10'], ['S2'], ['S10']]);
    expect((await records.wiresOf('S')).map(({ record }) => record.name)).toEqual(['1/0', 'B']);
  });

  it('stores no default, so that a new one reaches old records', async () => {
    await add('Poles', pole('A'), pole('B'));
    const [a, b] = await records.getMany('Poles', ['A', 'B']);
    await save('Poles', a, { ...b, record: withValue('Poles', b.record, 'height', 11) });
    const taller = new RecordStore(store.table, { height: 15 });
    expect((await taller.getMany('Poles', ['A', 'B'])).map(({ record }) => record.height)).toEqual([
      15, 11,
    ]);
    expect(await stampOf(taller)).not.toBe(await stampOf());
  });

  it('knows the fields that edits have added', async () => {
    await add('t', { id: '1', fields: { age: 3, gap: { value: 1, unit: 'm' } } });
    await add('t', { id: '2', fields: { Age: 'old', gap: { value: 1, unit: 'ft' } } });
    expect((await records.fields('t')).slice(1)).toEqual([
      { name: 'age', type: 'mixed' },
      { name: 'gap', type: 'quantity', unit: 'm' },
    ]);
  });

  it('checks an edit against the records around it', async () => {
    await add('Poles', pole('A'), pole('B', 50));
    await add('Spans', span('S', 'A', 'B'));
    const check = (type, record) => problemsOfSaving(records, type, record, settingsOf({}));
    expect(await check('Poles', pole('B', 60))).toEqual([]);
    expect(await check('Poles', pole('B', 0))).toEqual([
      expect.stringMatching(/^Span "S": It has zero length/),
    ]);
    expect(await check('Spans', span('T', 'A', 'Z'))).toEqual(['There is no pole "Z" (pole2).']);
    expect(await check('Wires', wire('T', 'A'))).toContain('There is no span "T".');
    expect(await problemsOfDeleting(records, 'Poles', 'A')).toEqual([
      expect.stringContaining('still carries "S"'),
    ]);
  });

  it('changes the stamp when a record changes, and only then', async () => {
    const empty = await stampOf();
    await add('Poles', pole('A'));
    const edited = await stampOf();
    await records.edit((edit) => edit.save('Poles', []));
    expect([edited === empty, edited === (await stampOf())]).toEqual([false, true]);
  });

  it('loses no update and shows no torn snapshot among concurrent edits', async () => {
    await add('Poles', pole('A'), pole('B'));
    const moveBoth = () =>
      records.edit(async (edit) => {
        for (const id of ['A', 'B']) {
          const stored = await records.get('Poles', id);
          await edit.overwrite('Poles', [{ ...stored, record: pole(id, stored.record.x + 1) }]);
        }
      });
    const xOf = async (id) => (await records.get('Poles', id)).record.x;
    let moves;
    const [a, b] = await records.snapshot(async () => {
      const first = await xOf('A');
      if (!moves) await Promise.race((moves = [moveBoth(), moveBoth(), moveBoth(), moveBoth()]));
      return [first, await xOf('B')];
    });
    await Promise.all(moves);
    expect([a > 0, a === b, await xOf('A'), await xOf('B')]).toEqual([true, true, 4, 4]);
  });

  it('gives up waiting for a live writer, with an error that may be retried', async () => {
    const impatient = new RecordStore(store.table, {}, { duration: 60_000, patience: 0 });
    await records.edit(() => expect(stampOf(impatient)).rejects.toThrow(TransientError));
  });

  it('goes on at once after a writer on this machine was killed', async () => {
    const before = await stampOf();
    const lease = await EditLease.acquire(store.table, { duration: 3_600_000, patience: 0 });
    const item = await store.table.get({ pk: 'records', sk: 'lease' });
    item.data.holder.pid = spawnSync(process.execPath, ['--version']).pid;
    await store.table.put(item);
    const impatient = new RecordStore(
      store.table,
      { height: 11 },
      { duration: 60_000, patience: 0 },
    );
    expect(await stampOf(impatient)).not.toBe(before);
    await lease.release();
  });

  it('takes over an expired lease, whose holder then cannot write', async () => {
    const stalled = records.edit(async (edit) => {
      await edit.save('Poles', [{ record: pole('A') }]);
      const now = Date.now;
      vi.spyOn(Date, 'now').mockImplementation(() => now() + 31_000);
      await add('Poles', pole('B'));
      await edit.save('Poles', [{ record: pole('C') }]);
    });
    await expect(stalled).rejects.toThrow('lost its turn');
    expect(idsOf(await collect(records.scan('Poles')))).toEqual(['A', 'B']);
  });

  it('refuses records of another format', async () => {
    await store.table.put({ ...recordKey('Poles', 'A'), data: { format: 2 } });
    await expect(records.get('Poles', 'A')).rejects.toThrow('in format 2');
  });
});

it('spreads serial ids evenly over the partitions', () => {
  const counts = new Map();
  for (let at = 0; at < 16_000; at++) {
    const { pk } = recordKey('Poles', `P${at}`);
    counts.set(pk, (counts.get(pk) ?? 0) + 1);
  }
  expect(counts.size).toBe(16);
  expect(Math.max(...counts.values())).toBeLessThan(1150);
});
