import type { Trace } from '../../formula/evaluate/context.ts';
import type { Value } from '../../formula/values/value.ts';
import { rowCoverage } from '../../pipeline/evaluate/row-coverage.ts';
import { footprintOf } from '../../pipeline/evaluate/row-geometry.ts';
import type { World } from '../../spatial/world.ts';
import type { Row } from '../row.ts';

const NAMED = 5;

/** Notes the rows that asked for LiDAR and lack some, whether or not they reach the result. */
export class LidarGaps {
  readonly #ids = new Set<string>();

  /** Lowers the row's coverage to the least among the datasets that it has asked. */
  async measure({ root }: Row, trace: Trace, self: Value, { cloud }: World): Promise<void> {
    const share = await rowCoverage(cloud, trace.effects, await footprintOf(self));
    const { coverage = 1 } = root;
    root.coverage = share === null || coverage === null ? null : Math.min(coverage, share);
    if (root.coverage !== 1 && this.#ids.size <= NAMED) this.#ids.add(root.id);
  }

  get warnings(): string[] {
    if (this.#ids.size === 0) return [];
    const ids = [...this.#ids].slice(0, NAMED).join(', ');
    const more = this.#ids.size > NAMED ? ' and more' : '';
    return [`Without full LiDAR, so a value or a match may be missing: ${ids}${more}.`];
  }
}
