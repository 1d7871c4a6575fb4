import { parentPort, workerData } from 'node:worker_threads';
import { openStore } from '../../storage/open-store.ts';
import type { WorkerData, WorkerMessage } from './threads.ts';
import { workThrough } from './tasks.ts';
import { toSent } from './thread-errors.ts';

const { address, share } = workerData as WorkerData;
const send = (message: WorkerMessage) => parentPort!.postMessage(message);

const store = await openStore(address);
try {
  await workThrough(store, share, (index, outcome) => send({ index, outcome }));
} catch (error) {
  share.taken.fill(1);
  send({ error: toSent(error) });
} finally {
  await store.close();
}
