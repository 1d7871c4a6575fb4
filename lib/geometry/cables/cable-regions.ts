import { centreOf, radiusOf } from '../box-size.ts';
import { boxesMeet, padBox } from '../boxes.ts';
import { clamp, ROUNDING } from '../ranges.ts';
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

  meets(box: Box3, roughly = false): boolean {
    if (!boxesMeet(this.bounds, box)) return false;
    if (!roughly && this.holdsSideOf(box)) return true;
    const { radius } = this;
    return this.cables.gapToBox(box, radius - ROUNDING, radius, roughly) < radius;
  }

  encloses(box: Box3): boolean {
    const radius = this.radius - ROUNDING - radiusOf(box);
    if (!(radius > 0)) return false;
    const { x, y, z } = centreOf(box);
    return this.cables.squaredDistance(x, y, z, radius ** 2, radius ** 2) <= radius ** 2;
  }

  /** Tries the box's nearest point to the cable beside it, which settles most that meet. */
  private holdsSideOf(box: Box3): boolean {
    const cable = this.cables.catenaries[0]!;
    const centre = centreOf(box);
    const share = cable.frame.station(centre.x, centre.y) / cable.frame.length;
    const { x, y, z } = cable.pointAt(clamp(share, 0, 1));
    return this.contains(
      clamp(x, box.minX, box.maxX),
      clamp(y, box.minY, box.maxY),
      clamp(z, box.minZ, box.maxZ),
    );
  }
}
