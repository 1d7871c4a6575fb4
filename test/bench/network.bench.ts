// Loading poles and spans from CSV into the embedded store and scanning them back, at two sizes.
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveCrs } from '../../lib/geometry/crs/resolve.ts';
import { folderFiles } from '../../lib/network/project-files.ts';
import { RecordStore } from '../../lib/network/store/record-store.ts';
import { syncNetwork } from '../../lib/network/sync-network.ts';
import { networkSchema } from '../../lib/project/network-schema.ts';
import { openStore } from '../../lib/storage/open-store.ts';

const RECORDS = Number(process.env.RECORDS ?? 1_000_000);
const network = networkSchema.parse({ poles: 'poles.csv', spans: 'spans.csv' });
const settings = { network, tables: {}, conductors: {}, constructions: {} };
const crs = await resolveCrs('EPSG:28992');

function writeNetwork(folder, poles) {
  appendFileSync(join(folder, 'poles.csv'), 'id,x,y,ground_z,height,owner\n');
  appendFileSync(join(folder, 'spans.csv'), 'id,pole1,pole2,voltage\n');
  for (let line = 0; line < poles / 1000; line++) {
    const ids = Array.from({ length: 1000 }, (_, at) => line * 1000 + at);
    const place = (id) => `${100_000.25 + (id % 1000) * 80},${400_000.5 + line * 100}`;
    const spans = ids.map((id, at) => `S${id},P${id},P${at > 0 ? id - 1 : id + 1},11kV\n`);
    appendFileSync(
      join(folder, 'poles.csv'),
      ids.map((id) => `P${id},${place(id)},3.5,12,North\n`).join(''),
    );
    appendFileSync(join(folder, 'spans.csv'), spans.join(''));
  }
}

async function cpuSeconds(work) {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function measure(count) {
  const folder = mkdtempSync(join(tmpdir(), 'wayleave-bench-'));
  const store = await openStore({ kind: 'embedded', folder: join(folder, 'data') });
  let heap = 0;
  const watch = setInterval(() => (heap = Math.max(heap, process.memoryUsage().heapUsed)), 50);
  try {
    writeNetwork(folder, count / 2);
    const records = new RecordStore(store.table);
    const sync = () => syncNetwork(records, settings, folderFiles(folder), crs);
    const [load, again] = [await cpuSeconds(sync), await cpuSeconds(sync)];
    let found = 0;
    const scan = await cpuSeconds(async () => {
      for (const type of ['Poles', 'Spans']) for await (const _ of records.scan(type)) found++;
    });
    if (found !== count) throw new Error(`Loaded ${count} records, but found ${found}.`);
    console.log(
      `${count} records: load ${load.toFixed(1)} s, unchanged ${again.toFixed(3)} s, scan ` +
        `${scan.toFixed(1)} s of CPU; most heap ${Math.round(heap / 2 ** 20)} MB, most resident ` +
        `${Math.round(process.resourceUsage().maxRSS / 1024)} MB with the store's mapped file`,
    );
    return load;
  } finally {
    clearInterval(watch);
    await store.close();
    rmSync(folder, { recursive: true });
  }
}

const [small, large] = [await measure(RECORDS / 10), await measure(RECORDS)];
console.log(`Ten times the records take ${(large / small).toFixed(1)} times as long to load.`);
