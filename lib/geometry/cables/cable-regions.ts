import { boxesMeet, padBox } from '../boxes.ts';
import { ROUNDING } from '../ranges.ts';
import type { Box3, Region } from '../space.ts';
import { unionOfRegions } from '../unions.ts';
import { SpanCables } from './cable-target.ts';
import type { Catenary } from './catenary.ts';
import { groupBySpan } from './span-frame.ts';
import { NearSweep } from './sweep.ts';

/** Everything within `radius` of any of the cables, ends included. */
export function regionNearCables(catenaries: readonly Catenary[], radius: number): Region {
  return unionOfRegions(groupBySpan(catenaries).map((cables) => new NearCables(cables, radius)));
}

/** Everything within `radius` of the solid that a cable sweeps in a full turn about its chord. */
export function regionNearSweep(catenaries: readonly Catenary[], radius: number): Region {
  return unionOfRegions(catenaries.map((catenary) => new NearSweep(catenary, radius)));
}

class NearCables implements Region {
  readonly bounds: Box3;
  private readonly cables: SpanCables;
  private readonly radius: number;
  private readonly squaredRadius: number;

  constructor(catenaries: readonly Catenary[], radius: number) {
    this.cables = new SpanCables(catenaries);
    this.radius = radius + ROUNDING;
    this.squaredRadius = this.radius ** 2;
    this.bounds = padBox(this.cables.bounds, this.radius);
  }

  contains(x: number, y: number, z: number): boolean {
    const limit = this.squaredRadius;
    return this.cables.squaredDistance(x, y, z, limit, limit) <= limit;
  }

  meets(box: Box3): boolean {
    return (
      boxesMeet(this.bounds, box) &&
      this.cables.gauges.some((gauge) => gauge.gapToBox(box, this.radius) < this.radius)
    );
  }

  encloses(box: Box3): boolean {
    if (!this.contains(box.minX, box.minY, box.minZ)) return false;
    const { minS, maxS } = this.cables.frame.reachOf(box);
    const radius = this.radius - ROUNDING;
    return this.cables.gauges.some((gauge) => gauge.holdsWithin(radius, box, minS, maxS));
  }
}
