import { WayleaveError } from '../../errors.ts';
import { FormulaError } from '../../formula/errors.ts';
import type { Context } from '../../formula/evaluate/context.ts';
import type { Value } from '../../formula/values/value.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { DataRecord } from '../../network/records.ts';
import { toFormulaValue } from '../../network/values.ts';
import { SpatialValue } from '../spatial-value.ts';
import type { World } from '../world.ts';
import type { Entry, ObjectType } from './network-source.ts';

/** A pole, a span or a strain section. */
export abstract class NetworkObject<Own extends Entry = Entry> extends SpatialValue {
  abstract readonly of: ObjectType;
  readonly world: World;
  readonly entry: Own;

  constructor(world: World, entry: Own) {
    super();
    this.world = world;
    this.entry = entry;
  }

  /** The footprint at ground level, as far as that is known. */
  abstract groundShapes(): Promise<Shape[]>;

  override key(): string {
    return this.entry.id;
  }

  override toText(): string {
    return this.entry.id;
  }

  /** Something that the network leaves to the LiDAR. */
  protected async fromLidar<Out>(read: () => Promise<Out>, context?: Context): Promise<Out> {
    context?.mark('lidar');
    try {
      return await read();
    } catch (error) {
      // `try` must not turn an unreadable tile into a value.
      throw error instanceof WayleaveError
        ? new FormulaError(error.message, { fatal: true })
        : error;
    }
  }
}

/** A column that other records of the type have is null on one that lacks it. */
export function columnOf(
  record: DataRecord | undefined,
  columns: readonly string[],
  lowerName: string,
): Value | undefined {
  const isNamed = (column: string) => column.toLowerCase() === lowerName;
  const found = Object.entries(record?.fields ?? {}).find(([column]) => isNamed(column));
  if (found) return toFormulaValue(found[1]);
  return columns.some(isNamed) ? null : undefined;
}
