import { WayleaveError } from '../../errors.ts';
import { hostType, type HostType } from '../../formula/values/host.ts';
import { describeValue } from '../../formula/values/type-of.ts';
import { flatten, type Value } from '../../formula/values/value.ts';
import { DRAWING_TOLERANCE, type Shape } from '../../geometry/shape.ts';
import type { Mesh } from '../../geometry/space.ts';
import { unionOfVolumes, type Volume } from '../../geometry/volumes/volume.ts';
import { SpatialValue } from '../spatial-value.ts';

interface Drawing {
  /** How far its mesh may lie from its true boundary. */
  readonly tolerance?: number;
  /** For a volume with no floor: the same with one, under the terrain. */
  readonly withFloor?: () => Promise<Volume>;
}

export class VolumeValue extends SpatialValue {
  readonly type = volumeType;
  /** What points are selected with. A canopy has no floor here, so it needs no terrain. */
  readonly volume: Volume;
  private readonly drawing: Drawing;
  private floored: Promise<Volume> | undefined;

  constructor(volume: Volume, drawing: Drawing = {}) {
    super();
    this.volume = volume;
    this.drawing = drawing;
  }

  static union(parts: readonly VolumeValue[], argument: string): VolumeValue {
    if (parts.length === 0) throw new WayleaveError(`"${argument}" holds no volumes.`);
    const tolerance = parts.reduce((least, part) => Math.min(least, part.tolerance), Infinity);
    const withFloor = parts.some(({ drawing }) => drawing.withFloor)
      ? async () => unionOfVolumes(await Promise.all(parts.map((part) => part.closed())))
      : undefined;
    const union = unionOfVolumes(parts.map(({ volume }) => volume));
    return new VolumeValue(union, { tolerance, withFloor });
  }

  async shapes(): Promise<Shape[]> {
    return [{ kind: 'volume', volume: await this.closed() }];
  }

  async mesh(): Promise<Mesh> {
    return (await this.closed()).mesh(this.tolerance);
  }

  private get tolerance(): number {
    return this.drawing.tolerance ?? DRAWING_TOLERANCE;
  }

  private async closed(): Promise<Volume> {
    if (!this.drawing.withFloor) return this.volume;
    try {
      return await (this.floored ??= this.drawing.withFloor());
    } catch (error) {
      // The fault may pass, so it is not kept.
      this.floored = undefined;
      throw error;
    }
  }
}

export const volumeType: HostType = hostType(VolumeValue, 'Volume');

/** The union of a volume or of lists of them. */
export function volumeOf(value: Value, argument: string): Volume {
  const parts = flatten([value]).flatMap((item) => {
    if (item instanceof VolumeValue) return [item];
    if (item === null) return [];
    throw new WayleaveError(`"${argument}" must be a volume, not ${describeValue(item)}.`);
  });
  return VolumeValue.union(parts, argument).volume;
}
