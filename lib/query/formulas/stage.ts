import { isDeepStrictEqual } from 'node:util';
import { TransientError, WayleaveError } from '../../errors.ts';
import type { Session } from '../../formula/evaluate/session.ts';
import type { DataRecord } from '../../network/records.ts';
import { findEntry } from '../../pipeline/snapshot/find-object.ts';
import type { OpenSnapshot } from '../../pipeline/snapshot/open-snapshot.ts';
import type { NetworkObject } from '../../spatial/objects/network-object.ts';
import type { Ref } from '../../spatial/objects/network-source.ts';
import { objectAt, objectOf } from '../../spatial/objects/objects.ts';
import type { World } from '../../spatial/world.ts';
import { quote } from '../../wording.ts';

/** Where a formula is evaluated. Each stage can see more than the one before, and costs more. */
export interface Stage {
  readonly world: World;
  readonly session: Session;
  readonly warnings?: ReadonlySet<string>;
  /** `read` is its record, as the statement read it. */
  objectOf(type: 'Poles' | 'Spans', id: string, read?: DataRecord): Promise<NetworkObject>;
  sectionAt(ref: Ref): Promise<NetworkObject>;
  /** Refuses to work out a new value from another version of a record than the one read. */
  confirm(seen: DataRecord | undefined, read: DataRecord): void;
}

/** The formula needs the next stage. As a TransientError, it is neither caught nor cached. */
export class OutOfReach extends TransientError {
  override name = 'OutOfReach';
}

/** It sees the whole network and the LiDAR, as a run does. */
export function snapshotStage(open: OpenSnapshot, writes: boolean): Stage {
  const { world, session, warnings } = open.scope();
  const confirm: Stage['confirm'] = (seen, read) => {
    const isSame = isDeepStrictEqual({ ...seen, source: 0 }, { ...read, source: 0 });
    if (writes && !isSame) throw editedMeanwhile();
  };
  return {
    world,
    session,
    warnings,
    confirm,
    sectionAt: (ref) => objectAt(world, 'StrainSections', ref),
    async objectOf(type, id, read) {
      const entry = await findEntry(open, type, id);
      if (!entry) {
        throw new WayleaveError(
          `${quote(id)} is deleted or has only just been added, so it has no surroundings.`,
        );
      }
      if (read && 'record' in entry) confirm(entry.record as DataRecord, read);
      return objectOf(world, type, entry);
    },
  };
}

export const editedMeanwhile = (): WayleaveError =>
  new WayleaveError('Another edit changed it while this statement ran. Run it again for this row.');
