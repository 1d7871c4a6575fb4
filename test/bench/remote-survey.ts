import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openStore } from '../../lib/storage/open-store.ts';
import { scratch } from './timed-runs.ts';

/** Puts a survey's tiles in the S3 emulator, and gives a project file that reads them there. */
export async function remoteSurvey({ folder, tiles }, aws) {
  const store = await openStore(await aws.createStore());
  for (const tile of tiles) await store.blobs.put(tile, readFileSync(join(folder, tile)));
  const project = join(scratch, 'remote.yaml');
  const text = readFileSync(join(folder, 'wayleave.yaml'), 'utf8')
    .replace(/\w+\.csv/g, (name) => JSON.stringify(join(folder, name)))
    .replace('files: lidar', `files: ${store.blobs.locate('lidar')}`);
  writeFileSync(project, text);
  await store.close();
  return project;
}
