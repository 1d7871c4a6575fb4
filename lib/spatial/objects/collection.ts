import { checkListLength } from '../../formula/limits.ts';
import { HostValue } from '../../formula/values/host.ts';
import type { HostType } from '../../formula/values/host.ts';
import type { Box2 } from '../../geometry/space.ts';
import type { SpatialValue } from '../spatial-value.ts';
import type { World } from '../world.ts';
import type { Entry, ObjectType } from './network-source.ts';

/** Every object of one type. It is read whole only where a formula needs it as a list. */
export class ObjectCollection extends HostValue {
  readonly type: HostType;
  readonly of: ObjectType;
  readonly #world: World;
  readonly #objectOf: (entry: Entry) => SpatialValue;

  constructor(
    world: World,
    of: ObjectType,
    type: HostType,
    objectOf: (entry: Entry) => SpatialValue,
  ) {
    super();
    this.type = type;
    this.of = of;
    this.#world = world;
    this.#objectOf = objectOf;
  }

  /** Those whose footprint's box meets this one, in the order of their ids. */
  async near(box: Box2): Promise<SpatialValue[]> {
    return (await this.#world.network.near(this.of, box)).map(this.#objectOf);
  }

  override count(): Promise<number> {
    return this.#world.network.count(this.of);
  }

  override async expand(): Promise<SpatialValue[]> {
    checkListLength(await this.count());
    return (await this.#world.network.all(this.of)).map(this.#objectOf);
  }
}
