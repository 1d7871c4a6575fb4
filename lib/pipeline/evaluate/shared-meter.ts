import type { Store } from '../../storage/store.ts';
import type { Usage } from '../summary.ts';
import { startMeter } from '../usage-meter.ts';

const meters = new WeakMap<Store, { users: number; used: () => Usage }>();

/** Work that overlaps on one thread is given what was used since the last ended, so all adds up. */
export async function metered(store: Store, work: () => Promise<void>): Promise<Usage> {
  const meter = meters.get(store) ?? { users: 0, used: startMeter(store) };
  meters.set(store, meter);
  meter.users++;
  try {
    await work();
    const usage = meter.used();
    meter.used = startMeter(store);
    return usage;
  } finally {
    if (--meter.users === 0) meters.delete(store);
  }
}
