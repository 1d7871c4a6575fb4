import type { TileReader } from '../tiles/tile-reader.ts';
import { membersOf, type PointGroup, type PointSet } from './point-set.ts';
import { scan } from './scan.ts';

/** The members that a set has in one group. There is at least one. */
export interface GroupMembers {
  group: PointGroup;
  indices: Int32Array;
}

/** A row asks for a selection's count, bounds and points in turn, and one scan answers them all. */
export class Members {
  readonly #set: PointSet;
  readonly #reader: TileReader;
  /** Weak, so that a selection that lives on does not keep its nodes in memory. */
  #found: WeakRef<GroupMembers[]> | undefined;

  constructor(set: PointSet, reader: TileReader) {
    this.#set = set;
    this.#reader = reader;
  }

  /** All of them, if an earlier visit has left them at hand. */
  get known(): readonly GroupMembers[] | undefined {
    return this.#found?.deref();
  }

  /** In no fixed order. The visitor may keep the indices, but must not change them. */
  async visit(visitor: (members: GroupMembers) => void | Promise<void>): Promise<void> {
    const { known } = this;
    if (known) {
      for (const members of known) await visitor(members);
      return;
    }
    const found: GroupMembers[] = [];
    let bytes = 0;
    await scan(this.#set, this.#reader, (group, sieve) => {
      const indices = membersOf(group, sieve);
      if (indices.length === 0) return;
      const members = { group, indices: indices.slice() };
      if ((bytes += group.points.bytes) <= MOST_BYTES_HELD) found.push(members);
      return visitor(members);
    });
    if (bytes <= MOST_BYTES_HELD) this.#found = new WeakRef(found);
  }
}

const MOST_BYTES_HELD = 32 * 2 ** 20;
