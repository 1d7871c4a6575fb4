import { centreOf, radiusOf } from '../box-size.ts';
import { boxesMeet, padBox } from '../boxes.ts';
import { ROUNDING } from '../ranges.ts';
import type { Box3, Region } from '../space.ts';
import { unionOfRegions } from '../unions.ts';
import { spanCablesOf, type SpanCables } from './cable-target.ts';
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
    this.cables = spanCablesOf(catenaries);
    this.radius = radius + ROUNDING;
    this.squaredRadius = this.radius ** 2;
    this.bounds = padBox(this.cables.bounds, this.radius);
  }

  contains(x: number, y: number, z: number): boolean {
    const limit = this.squaredRadius;
    return this.cables.squaredDistance(x, y, z, limit, limit) <= limit;
  }

  meets(box: Box3): boolean {
    if (!boxesMeet(this.bounds, box)) return false;
    return (
      this.centreWithin(box, this.radius) || this.cables.gapToBox(box, this.radius) < this.radius
    );
  }

  encloses(box: Box3): boolean {
    return this.centreWithin(box, this.radius - ROUNDING - radiusOf(box));
  }

  private centreWithin(box: Box3, radius: number): boolean {
    if (!(radius > 0)) return false;
    const { x, y, z } = centreOf(box);
    return this.cables.squaredDistance(x, y, z, radius ** 2, radius ** 2) <= radius ** 2;
  }
}
