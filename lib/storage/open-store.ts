import { join } from 'node:path';
import { WayleaveError } from '../errors.ts';
import type { Blobs } from './blobs.ts';
import { SpillingTable } from './spilling-table.ts';
import { OWN_PARTITION, type Store, type StoreAddress } from './store.ts';
import type { Table } from './table.ts';

/** Any number of threads and processes may have the same store open. */
export async function openStore(address: StoreAddress): Promise<Store> {
  const { blobs, table, place } =
    address.kind === 'aws' ? await openAws(address) : await openEmbedded(address);
  try {
    await checkFormat(table, place);
  } catch (error) {
    await table.close();
    throw error;
  }
  const spilling = new SpillingTable(table, blobs);
  return { blobs, table: spilling, sweep: () => spilling.sweep(), close: () => table.close() };
}

const STORE_FORMAT = 1;

interface Adapters {
  blobs: Blobs;
  table: Table & { close(): Promise<void> };
  place: string;
}

async function openEmbedded({ folder }: { folder: string }): Promise<Adapters> {
  const { FolderBlobs } = await import('./embedded/folder-blobs.ts');
  const { LmdbTable } = await import('./embedded/lmdb-table.ts');
  return {
    blobs: new FolderBlobs(join(folder, 'blobs')),
    table: await LmdbTable.open(join(folder, 'table')),
    place: folder,
  };
}

async function openAws({ bucket, table }: { bucket: string; table: string }): Promise<Adapters> {
  const { S3Blobs } = await import('./aws/s3-blobs.ts');
  const { DynamoTable } = await import('./aws/dynamo-table.ts');
  return { blobs: new S3Blobs(bucket), table: new DynamoTable(table), place: `table ${table}` };
}

async function checkFormat(table: Table, place: string): Promise<void> {
  const key = { pk: OWN_PARTITION, sk: 'format' };
  const format = (await table.get<number>(key))?.data;
  if (format === undefined) {
    if (!(await table.put({ ...key, data: STORE_FORMAT }, 'absent'))) {
      await checkFormat(table, place);
    }
  } else if (format > STORE_FORMAT) {
    throw new WayleaveError(
      `The store in ${place} has format ${format}, and this Wayleave reads up to ` +
        `${STORE_FORMAT}. Upgrade Wayleave.`,
    );
  }
}
